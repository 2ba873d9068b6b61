package coq

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// closed is the answer of Print Assumptions for a theorem that assumes nothing.
const closed = "Closed under the global context"

var theoremLine = regexp.MustCompile(`(?m)^Theorem (\w+)`)

// CheckPaper has coqc compile the file of WritePaper, in a temporary folder. From a
// second file it then asks Coq whether each of the theorems at its end exists and
// assumes no axiom. It returns their names, such as "lemma_4_1" and "achievable",
// only if all do. If coqc is not on the path, the error says how to install it.
func CheckPaper(ctx context.Context) ([]string, error) {
	if _, err := exec.LookPath("coqc"); err != nil {
		return nil, fault.Inputf("Coq's compiler coqc is not on the path; on Debian or Ubuntu, install it with: sudo apt-get install coq")
	}
	statements, err := paperFiles.ReadFile(paperTheorems)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, line := range theoremLine.FindAllSubmatch(statements, -1) {
		names = append(names, string(line[1]))
	}
	var paper bytes.Buffer
	if err := WritePaper(ctx, &paper); err != nil {
		return nil, err
	}
	if err := proves(ctx, paper.Bytes(), names); err != nil {
		return nil, err
	}
	return names, nil
}

// proves returns nil if Coq accepts a file, and finds in it each of the theorems, with no assumptions.
func proves(ctx context.Context, text []byte, theorems []string) (err error) {
	dir, err := os.MkdirTemp("", "hardness-coq-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if _, err := compile(ctx, dir, "Paper.v", text); err != nil {
		return err
	}
	// What a tuple assumes is what its members do, so one question serves for all.
	question := fmt.Appendf(nil, "Require Paper.\nDefinition all := (Paper.%s).\nPrint Assumptions all.\n", strings.Join(theorems, ", Paper."))
	answer, err := compile(ctx, dir, "Referee.v", question)
	if err == nil && answer != closed {
		err = fmt.Errorf("the theorems of Paper.v are not shown to be free of assumptions; Coq says: %s", answer)
	}
	return err
}

// compile saves a file in a folder, runs coqc on it there, and returns what that prints, warnings aside.
func compile(ctx context.Context, dir, name string, text []byte) (string, error) {
	if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
		return "", err
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, "coqc", name)
	// Where coqc is a script, its children may outlive it and hold the pipes open.
	command.Dir, command.Stderr, command.WaitDelay = dir, &complaints, time.Second
	out, err := command.Output()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "", fmt.Errorf("coqc failed on %s: %w: %s", name, err, bytes.TrimSpace(complaints.Bytes()))
	}
	return string(bytes.TrimSpace(out)), nil
}
