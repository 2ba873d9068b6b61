# Section 5.1 of "Setting Targets is All You Need", in its own letters. The algorithm
# takes the rung y, unless the prize has come by then, right after the rung x.
let:
  D: 3*e - sqrt(5)*e + 2*exp(1/2 + sqrt(5)/2)
  mu: (sqrt(5) - 1)*e/D
range: {x: [1, phi], y: [1, phi]}
reward: y if y >= x else x + 1
opt: x + 1
also:
  - {name: π, reward: y, opt: phi}
  - {name: none, player: algorithm, reward: x + 1, against: {π: 1}}
adversary:
  - {from: 1, to: phi, density: (sqrt(5) - 1)*exp(x)/D}
  - {at: π, mass: mu}
