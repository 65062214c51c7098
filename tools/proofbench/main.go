//go:build linux

// Proofbench measures proofs, in processor time, so that a busy machine gives the same figures.
//
//	go run ./tools/proofbench -temper ./temper -root DIR race LIST
//	go run ./tools/proofbench settle DIR...
//
// Race runs Temper beside ABC's pdr on the commands of LIST, each line of which is a model's path under
// the root, a tab and an index. Settle takes every temporal check that passes, by the expected.jsonl of each
// folder, and counts those that a proof or a longer counterexample settles.
package main

import (
	"flag"
	"log"
	"os"
	"time"
)

func main() {
	log.SetFlags(0)
	var r racers
	flag.StringVar(&r.temper, "temper", "temper", "the Temper binary")
	flag.StringVar(&r.abc, "abc", "berkeley-abc", "the ABC binary")
	root := flag.String("root", ".", "the folder that the list's paths start from")
	flag.DurationVar(&r.limit, "limit", 10*time.Second, "the processor time for one command")
	flag.Parse()
	var err error
	switch {
	case flag.Arg(0) == "race" && flag.NArg() == 2:
		err = r.raceAll(*root, flag.Arg(1))
	case flag.Arg(0) == "settle" && flag.NArg() > 1:
		err = settleAll(flag.Args()[1:], r.limit)
	default:
		flag.Usage()
		os.Exit(2)
	}
	if err != nil {
		log.Fatal(err)
	}
}
