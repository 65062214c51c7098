//go:build linux

// Compare runs Temper and a peer side by side on a list of commands, checks that their answers agree, and prints
// times and peak memory as a Markdown table. The peer is the Alloy Analyzer, or another build of Temper.
//
//	go run ./tools/compare -temper ./temper -jar alloy.jar LIST
//	go run ./tools/compare -temper ./temper -earlier ./released LIST
//
// Each line of LIST is a model's path, relative to the list, and the index of a command, with tabs between columns.
// A run that gives no answer counts as twice the limit.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func main() {
	log.SetFlags(0)
	var c contestants
	flag.StringVar(&c.temper, "temper", "temper", "the Temper binary")
	flag.StringVar(&c.jar, "jar", os.Getenv("TEMPER_ANALYZER_JAR"), "the Analyzer's jar")
	flag.StringVar(&c.earlier, "earlier", "", "another Temper binary, to be the peer instead of the Analyzer")
	flag.DurationVar(&c.timeout, "timeout", 2*time.Minute, "the limit for one run")
	flag.IntVar(&c.runs, "runs", 3, "how many runs of Temper to take the median of")
	flag.BoolVar(&c.race, "race", false, "stop the Analyzer once it has taken longer than Temper, and print no ratios")
	flag.BoolVar(&c.export, "export", false, "give the Analyzer what temper translate writes, since it cannot read classic Alloy")
	solvers := flag.String("solvers", "sat4j,minisat,glucose", "the Analyzer's solvers; the fastest counts")
	flag.Parse()
	if flag.NArg() != 1 || c.jar == "" && c.earlier == "" || c.race && c.earlier != "" || c.runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	c.solvers = strings.Split(*solvers, ",")
	if err := c.compareAll(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func (c *contestants) compareAll(list string) error {
	text, err := os.ReadFile(list)
	if err != nil {
		return err
	}
	if c.earlier == "" {
		if c.classes, err = os.MkdirTemp("", "temper-compare"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(c.classes) }()
		if err := c.compileDriver(); err != nil {
			return err
		}
	}
	fmt.Println("| command | answer | peer | Temper | times faster | peer's memory | Temper's |\n|---|---|--:|--:|--:|--:|--:|")
	var all, temporal []float64
	var faults []error
	for line := range strings.Lines(strings.TrimSpace(string(text))) {
		columns := strings.Split(strings.TrimSpace(line), "\t")
		if len(columns) < 2 {
			return fmt.Errorf("%s: %q is not a path, a tab and an index", list, line)
		}
		file, index := columns[0], columns[1]
		theirs, ours, err := c.compare(filepath.Join(filepath.Dir(list), file), index)
		if err != nil {
			faults = append(faults, fmt.Errorf("%s, command %s: %w", file, index, err))
			continue
		}
		ratio := c.counted(theirs) / c.counted(ours)
		shown := fmt.Sprintf("%.1f", ratio)
		if c.race {
			shown = ""
		}
		fmt.Printf("| %s %s | %s | %s | %s | %s | %d MB | %d MB |\n", filepath.Base(file), index, ours.outcome, theirs, ours, shown, theirs.megabytes, ours.megabytes)
		if all = append(all, ratio); theirs.temporal {
			temporal = append(temporal, ratio)
		}
	}
	if !c.race {
		fmt.Printf("\nGeometric mean: %.1f times faster on all %d.\n", geometricMean(all), len(all))
	}
	if !c.race && len(temporal) > 0 {
		fmt.Printf("On the %d temporal ones: %.1f.\n", len(temporal), geometricMean(temporal))
	}
	return errors.Join(faults...)
}

func (c *contestants) compare(model, index string) (theirs, ours measurement, err error) {
	if ours, err = c.medianTemper(c.temper, model, index); err != nil {
		return theirs, ours, err
	}
	switch {
	case c.earlier != "":
		theirs, err = c.medianTemper(c.earlier, model, index)
	case c.race:
		theirs, err = c.fastestAnalyzer(model, index, ours.elapsed)
	default:
		theirs, err = c.fastestAnalyzer(model, index, c.timeout)
	}
	sameLength := ours.states == theirs.states || c.earlier == "" && !theirs.temporal
	if err == nil && ours.decided() && theirs.decided() && (ours.outcome != theirs.outcome || !sameLength) {
		err = fmt.Errorf("the answers differ: Temper has %s (%d states), its peer %s (%d states)", ours.outcome, ours.states, theirs.outcome, theirs.states)
	}
	return theirs, ours, err
}

func (c *contestants) counted(m measurement) (seconds float64) {
	if !m.decided() {
		return 2 * c.timeout.Seconds()
	}
	return m.elapsed.Seconds()
}

func geometricMean(ratios []float64) float64 {
	logs := 0.0
	for _, ratio := range ratios {
		logs += math.Log(ratio)
	}
	return math.Exp(logs / float64(len(ratios)))
}
