package verify

// The file format, as docs/certificates.md specifies it.
const (
	formatName    = "hardness-certificate"
	formatVersion = 1
)

type document struct {
	Format     string       `json:"format"`
	Version    int          `json:"version"`
	Label      string       `json:"label"`
	Arithmetic string       `json:"arithmetic"`
	Upper      *string      `json:"upper"`
	Lower      *string      `json:"lower"`
	Program    *programDoc  `json:"program"`
	Instance   *instanceDoc `json:"instance"`
	Class      string       `json:"class"`
	Adversary  struct {
		Weights []string    `json:"weights"`
		Nodes   [][]moveDoc `json:"nodes"`
		Orders  []orderDoc  `json:"orders"`
	} `json:"adversary"`
	Algorithm struct {
		Weights []string    `json:"weights"`
		Accept  []string    `json:"accept"`
		Targets []targetDoc `json:"targets"`
	} `json:"algorithm"`
}

type programDoc struct {
	Name   string            `json:"name"`
	Params map[string]string `json:"params"`
}

type instanceDoc struct {
	Lanes  [][]boxDoc `json:"lanes"`
	Orders [][]int    `json:"orders"`
}

type boxDoc struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
	Probs  []string `json:"probs"`
	Free   *string  `json:"free,omitempty"`
}

type moveDoc struct {
	Lane   *int32 `json:"lane"`
	Weight string `json:"weight"`
	Next   int32  `json:"next"`
}

type orderDoc struct {
	Lanes  []int  `json:"lanes"`
	Weight string `json:"weight"`
}

type targetDoc struct {
	Target string `json:"target"`
	Weight string `json:"weight"`
}
