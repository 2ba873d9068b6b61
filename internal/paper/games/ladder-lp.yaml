# Section 5.1 of "Setting Targets is All You Need". Rungs fall from top to 1. The algorithm
# takes the rung x, unless the prize, worth 1, has come by then, right after the rung y.
params:
  top: (1 + sqrt(5))/2
let:
  scale: (sqrt(5) - 1)/(3*e - sqrt(5)*e + 2*exp(top))
  mu: scale*e
  gamma: 2*exp(sqrt(5)/2)/(3*sqrt(e) + 2*exp(sqrt(5)/2) - sqrt(5*e)) # the bound of Theorem 5.1
range: [1, top]
reward: x if x >= y else y + 1
opt: y + 1
also:
  - name: last # the prize comes after all rungs
    reward: x
    opt: top
  - name: none # the algorithm takes no rung
    player: algorithm
    reward: y + 1
    against: {last: 1}
adversary: # the paper's lambda and mu
  - {from: 1, to: top, density: scale*exp(y)}
  - {at: last, mass: mu}
