package main

import (
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hardness/hardness/lp/solver"
)

func TestMain(m *testing.M) {
	silence = time.Hour // what is printed must not turn on the speed of the machine
	testscript.Main(m, map[string]func(){
		"hardness": main,
		// "exits N ARGS" runs hardness, and succeeds only if it exits with N.
		"exits": func() {
			if code := run(os.Args[2:], os.Stdin, os.Stdout, os.Stderr, nil); strconv.Itoa(code) != os.Args[1] {
				os.Exit(100 + code)
			}
		},
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Condition: func(name string) (bool, error) {
			if name == "coq" {
				_, err := exec.LookPath("coqc")
				return os.Getenv("CI") != "" || err == nil, nil
			}
			return name == "clp" && (os.Getenv("CI") != "" || solver.Clp{}.Err() == nil), nil
		},
	})
}
