package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
)

var fenced = regexp.MustCompile("(?ms)^```(\\w*) ?([^\n]*)\n(.*?)^```")

// sandbox returns an empty folder that sees the repository's examples and test data.
func sandbox(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for _, folder := range []string{"docs/examples", "testdata"} {
		testkit.Must(0, os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join(testkit.Root(), folder))))
	}
	return dir
}

// TestDocs follows each page. A block marked "file=NAME" is saved. In a console
// block each "$ hardness" line is run, and must print the lines below it, where
// "..." stands for any lines. A block marked "slow" runs only in CI.
func TestDocs(t *testing.T) {
	pages := append(testkit.Must(filepath.Glob(filepath.Join(testkit.Root(), "docs", "*.md"))), filepath.Join(testkit.Root(), "README.md"))
	commands := 0
	for _, page := range pages {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir, text := sandbox(t), string(testkit.Must(os.ReadFile(page)))
			for _, block := range fenced.FindAllStringSubmatch(text, -1) {
				if name, save := strings.CutPrefix(block[2], "file="); save {
					testkit.Must(0, os.WriteFile(filepath.Join(dir, name), []byte(block[3]), 0o600))
				}
				if block[1] != "console" || block[2] == "slow" && os.Getenv("CI") == "" {
					continue
				}
				for _, session := range strings.Split("\n"+block[3], "\n$ ")[1:] {
					commands++
					replay(t, dir, session)
				}
			}
			for _, link := range regexp.MustCompile(`\]\(([^)#:]+)[)#]`).FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
					t.Errorf("a broken link: %v", err)
				}
			}
		})
	}
	if commands == 0 {
		t.Error("the docs show no commands")
	}
}

func replay(t *testing.T, dir, session string) {
	t.Helper()
	line, want, _ := strings.Cut(strings.TrimSpace(session), "\n")
	got := runIn(t, dir, nil, strings.Fields(strings.Replace(line, "go run ./cmd/", "", 1))...)
	pattern := strings.ReplaceAll(regexp.QuoteMeta("\n"+want), "\n"+`\.\.\.`, `(?:\n.*)*`)
	if want != "" && !regexp.MustCompile(`\A`+pattern+`\n\z`).MatchString("\n"+got) {
		t.Errorf("%s printed\n%s\nbut the docs show\n%s", line, got, want)
	}
}

func TestTheReadmesFourInputsWork(t *testing.T) {
	readme := string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "README.md"))))
	tries := regexp.MustCompile("\\| `(hardness [^`]*)` \\|").FindAllStringSubmatch(readme, -1)
	wants := []string{"0.857142857143", "1.581976706870", "0.369460590012", "0.500"}
	if len(tries) != len(wants) {
		t.Fatalf("the table has %d commands", len(tries))
	}
	for i, try := range tries {
		if out := runIn(t, sandbox(t), nil, strings.Fields(try[1])...); !regexp.MustCompile(`(?m)^upper +` + wants[i]).MatchString(out) {
			t.Errorf("%s printed\n%s", try[1], out)
		}
	}
}

func TestExamplesWork(t *testing.T) {
	dir := sandbox(t)
	for _, c := range commands() {
		for _, example := range c.examples {
			if out := runIn(t, dir, nil, strings.Fields("hardness "+c.name+" "+example)...); out == "" && !strings.Contains(example, "-o ") {
				t.Errorf("%s %s printed nothing", c.name, example)
			}
		}
	}
	for _, path := range testkit.Must(filepath.Glob(filepath.Join(dir, "docs", "examples", "*.*"))) {
		if out := runIn(t, dir, nil, "hardness", "solve", path); !strings.Contains(out, "upper   0.") {
			t.Errorf("%s has no ratio below 1:\n%s", path, out)
		}
	}
}
