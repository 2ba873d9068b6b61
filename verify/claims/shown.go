package claims

// shown is a stated certificate in the paper's symbols. The game that is checked is in ours, and a test holds the two together.
type shown struct {
	constants  [][2]string // the paper's name of each, and its formula in the game's constants
	density    string      // its name and variable
	pieces     []piece
	inequality []string
}

type piece struct{ from, to, density string }

var certificatesShown = map[string]shown{
	"ladder-lp": {
		[][2]string{{"phi", "top"}, {"mu", "mu"}},
		"lambda(x)", []piece{{"1", "phi", "mu*exp(x - 1)"}},
		[]string{
			"phi*mu + int_1^phi lambda(x)*(x + 1) dx >= 1",
			"mu*(x - 1) + int_1^x lambda(y)*(x - y - 1) dy <= 0, for all x in [1, phi]",
			"the bound is mu + int_1^phi lambda(x)*(x + 1) dx",
		},
	},
	"free-reward-lp": {
		[][2]string{{"c", "c"}, {"a", "a"}, {"b", "b"}, {"mu", "gamma"}},
		"lambda(x)", []piece{{"2*c - 1", "1 - c", "a/x^2"}, {"1 - c", "c", "b/(1 - c)"}},
		[]string{
			"int_(2c-1)^c (1 - c + x)*lambda(x) dx >= 1",
			"y*int_(y-(1-c))^c lambda(x) dx + max(1 - c, y - (1 - c))*int_(2c-1)^(y-(1-c)) lambda(x) dx <= mu, for all y in [c, 1]",
		},
	},
	"tva-lp": {
		[][2]string{{"c", "c"}, {"Gamma", "gamma"}},
		"rho(x)", []piece{{"c", "1", "Gamma/(2*x - 1)"}},
		[]string{"int_(1/2)^y x*rho(x) dx + int_y^1 (1 - x)*rho(x) dx >= Gamma*y, for all y in [1/2, 1]"},
	},
	"tvd-lp": {
		[][2]string{{"c", "c"}, {"Gamma", "gamma"}},
		"rho(x)", []piece{{"c", "2/3", "Gamma/(2*x - 1)"}, {"2/3", "1", "2*Gamma/x"}},
		[]string{"int_(1/2)^y x*rho(x) dx + int_y^1 max(x/2, 1 - x)*rho(x) dx >= Gamma*y, for all y in [1/2, 1]"},
	},
}

// lines gives the densities, the constants as the check encloses them, and the inequalities.
func (c shown) lines(a *argument, s statement) (lines []string) {
	for _, p := range c.pieces {
		lines = append(lines, c.density+" = "+p.density+", for x from "+p.from+" to "+p.to)
	}
	for _, constant := range c.constants {
		lines = append(lines, constant[0]+" is in "+a.show(s.constant(constant[1])))
	}
	return append(lines, c.inequality...)
}
