package main

import (
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"temper/internal/tally"
	"temper/report"
)

const progressInterval = 200 * time.Millisecond

// isTerminal says whether escape sequences can be written to f.
func isTerminal(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(f)
}

func styleFor(f *os.File) report.Style {
	return report.Style{Color: isTerminal(f) && os.Getenv("NO_COLOR") == ""}
}

// await waits for done. If that takes a while, a terminal shows the time so far, the label and the candidates that were tried.
func await(done <-chan struct{}, label string, tried *tally.Counter) {
	if !isTerminal(os.Stderr) {
		<-done
		return
	}
	const clearLine = "\r\x1b[K"
	began, shown := time.Now(), false
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		select {
		case <-done:
			if shown {
				fmt.Fprint(os.Stderr, clearLine)
			}
			return
		case <-ticker.C:
			shown = true
			fmt.Fprint(os.Stderr, clearLine, fitLine(fmt.Sprintf("%5.1fs%s %s", time.Since(began).Seconds(), candidatesSoFar(tried), label)))
		}
	}
}

// candidatesSoFar comes before the label, which a narrow terminal cuts short.
func candidatesSoFar(tried *tally.Counter) string {
	if text := tally.Text(tried.Candidates()); text != "" {
		return text + ";"
	}
	return ""
}

// fitLine cuts text to the terminal's width, since a line that wraps cannot be erased.
func fitLine(text string) string {
	runes := []rune(strings.ReplaceAll(report.Printable(text), "\n", " "))
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 && len(runes) >= width {
		runes = runes[:width-1]
	}
	return string(runes)
}
