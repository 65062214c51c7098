//go:build linux

// Compare runs Temper and the Alloy Analyzer side by side on a list of commands, checks that their
// answers agree, and prints times and peak memory as a Markdown table.
//
//	go run ./tools/compare -temper ./temper -jar alloy.jar LIST
//
// Each line of LIST is a model's path, relative to the list, then a tab and the index of a command.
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
	flag.DurationVar(&c.timeout, "timeout", 2*time.Minute, "the limit for one run")
	flag.IntVar(&c.runs, "runs", 3, "how many runs of Temper to take the median of")
	solvers := flag.String("solvers", "sat4j,minisat,glucose", "the Analyzer's solvers; the fastest counts")
	flag.Parse()
	if flag.NArg() != 1 || c.jar == "" || c.runs < 1 {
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
	if c.classes, err = os.MkdirTemp("", "temper-compare"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(c.classes) }()
	if err := c.compileDriver(); err != nil {
		return err
	}
	fmt.Println("| command | answer | Analyzer | Temper | times faster | Analyzer's memory | Temper's memory |\n|---|---|--:|--:|--:|--:|--:|")
	var all, temporal []float64
	var faults []error
	for line := range strings.Lines(strings.TrimSpace(string(text))) {
		file, index, _ := strings.Cut(strings.TrimSpace(line), "\t")
		theirs, ours, err := c.compare(filepath.Join(filepath.Dir(list), file), index)
		if err != nil {
			faults = append(faults, fmt.Errorf("%s, command %s: %w", file, index, err))
			continue
		}
		ratio := theirs.elapsed.Seconds() / ours.elapsed.Seconds()
		fmt.Printf("| %s %s | %s | %.2f s (%s) | %.3f s | %.1f | %d MB | %d MB |\n", filepath.Base(file), index, ours.outcome,
			theirs.elapsed.Seconds(), theirs.solver, ours.elapsed.Seconds(), ratio, theirs.megabytes, ours.megabytes)
		if all = append(all, ratio); theirs.temporal {
			temporal = append(temporal, ratio)
		}
	}
	fmt.Printf("\nGeometric mean: %.1f times faster on all %d, and %.1f on the %d temporal ones.\n",
		geometricMean(all), len(all), geometricMean(temporal), len(temporal))
	return errors.Join(faults...)
}

func (c *contestants) compare(model, index string) (theirs, ours measurement, err error) {
	if theirs, err = c.fastestAnalyzer(model, index); err != nil {
		return theirs, ours, err
	}
	if ours, err = c.medianTemper(model, index); err != nil {
		return theirs, ours, err
	}
	if ours.outcome != theirs.outcome || theirs.temporal && ours.states != theirs.states {
		err = fmt.Errorf("the answers differ: Temper has %s (%d states), the Analyzer %s (%d states)", ours.outcome, ours.states, theirs.outcome, theirs.states)
	}
	return theirs, ours, err
}

func geometricMean(ratios []float64) float64 {
	logs := 0.0
	for _, ratio := range ratios {
		logs += math.Log(ratio)
	}
	return math.Exp(logs / float64(len(ratios)))
}
