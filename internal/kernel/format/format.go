// Package format turns the bytes of a certificate into its JSON document, with
// every number still as text.
package format

import "github.com/hardness/hardness/internal/kernel/game"

// The file format, as docs/certificates.md specifies it.
const (
	Name    = "hardness-certificate"
	Version = 3 // the latest; a certificate has the earliest that can hold it
)

// Document is a whole certificate.
type Document struct {
	Format     string     `json:"format"`
	Version    int        `json:"version"`
	Label      string     `json:"label"`
	Arithmetic string     `json:"arithmetic"`
	Upper      *string    `json:"upper"`
	Lower      *string    `json:"lower"`
	Program    *Program   `json:"program"`
	Game       *game.Spec `json:"game"`
	Replies    string     `json:"replies"`
	Steps      int        `json:"steps"`
	Digits     int        `json:"digits"`
	Instance   *Instance  `json:"instance"`
	Linear     *Linear    `json:"linear"`
	Proof      *Proof     `json:"proof"`
	Class      string     `json:"class"`
	Benchmark  string     `json:"benchmark"`
	Arrival    string     `json:"arrival"`
	Adversary  struct {
		Weights []string `json:"weights"`
		Nodes   [][]Move `json:"nodes"`
		Orders  []Order  `json:"orders"`
	} `json:"adversary"`
	Algorithm struct {
		Weights []string `json:"weights"`
		Accept  []string `json:"accept"`
		Targets []Target `json:"targets"`
	} `json:"algorithm"`
}

// Program names one of the paper's programs.
type Program struct {
	Name   string            `json:"name"`
	Params map[string]string `json:"params"`
}

// Instance is boxes in lanes, and perhaps listed orders.
type Instance struct {
	Lanes  [][]Box `json:"lanes"`
	Orders [][]int `json:"orders"`
}

// Box is a box.
type Box struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
	Probs  []string `json:"probs"`
	Free   *string  `json:"free,omitempty"`
	Count  *int     `json:"count,omitempty"`
}

// Move is a choice at a node of the adversary's graph.
type Move struct {
	Lane   *int32 `json:"lane"`
	Weight string `json:"weight"`
	Next   int32  `json:"next"`
}

// Order is an order of the adversary, as the lane of each box.
type Order struct {
	Lanes  []int  `json:"lanes"`
	Weight string `json:"weight"`
}

// Target is a target of the algorithm.
type Target struct {
	Target string `json:"target"`
	Weight string `json:"weight"`
}

// Linear is a linear program.
type Linear struct {
	Goal     string   `json:"goal"`
	Constant string   `json:"constant"`
	Columns  []Column `json:"columns"`
	Rows     []Row    `json:"rows"`
}

// Column is a variable.
type Column struct {
	Name string `json:"name"`
	Cost string `json:"cost"`
	Free bool   `json:"free,omitempty"`
}

// Row is a constraint, with a coefficient for each of its columns.
type Row struct {
	Name    string   `json:"name"`
	Columns []int    `json:"columns"`
	Coefs   []string `json:"coefs"`
	Sense   string   `json:"sense"`
	Bound   string   `json:"bound"`
}

// Proof is what a linear program is checked with.
type Proof struct {
	Outcome string   `json:"outcome"`
	Primal  []string `json:"primal"`
	Dual    []string `json:"dual"`
	Ray     []string `json:"ray"`
}
