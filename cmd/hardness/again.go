package main

import (
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// plainWord matches what a shell leaves as it is.
var plainWord = regexp.MustCompile(`^[\pL\d_./+-][\pL\d_./+=:,@%-]*$`)

// commandLine returns a command for a user to paste: some words, and then the flags that were given, with more parameters set.
func commandLine(words []string, t *targetFlags, more instances.Args) string {
	set := maps.Clone(t.set)
	maps.Copy(set, more)
	if n := set["n"]; n != nil {
		words = append(words, "-n", number.Text(n))
		delete(set, "n")
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		words = append(words, "--set", name+"="+number.Text(set[name]))
	}
	for _, flag := range [][]string{{"--class", string(t.class)}, {"--benchmark", string(t.benchmark)}, {"--arrival", string(t.arrival)}, {"--solver", t.solver}} {
		if flag[1] != "" && flag[1] != "auto" {
			words = append(words, flag...)
		}
	}
	if t.embedded.Memory != 0 {
		words = append(words, "--memory", number.Text(big.NewRat(t.embedded.Memory, 1<<20))+"MB")
	}
	if t.continuous {
		words = append(words, "--continuous")
	}
	line := "hardness"
	for _, word := range words {
		if !plainWord.MatchString(word) {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		line += " " + word
	}
	return line
}
