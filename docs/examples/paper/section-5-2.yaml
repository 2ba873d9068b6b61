# Section 5.2 of "Setting Targets is All You Need", in its own letters and ranges.
# TVD aims at the target y, on the order that releases the prizes at the rung x.
let:
  c: root(-1 + 1/(2*(1 - t)) + (1 - t)*ln((1 - t)/(2*t - 1)) - t, t, 0.501, 2/3)
  b: 1 # the scale of a strategy does not matter
  a: (1 - (2*c - 1)/(1 - c))/(1/(2*c - 1) - 1/(1 - c))*b
range: {x: [2*c - 1, c], y: [c, 1]}
reward: y if y <= 1 - c + x else max(1 - c, y - (1 - c))
opt: 1 - c + x
adversary:
  - {from: 2*c - 1, to: 1 - c, density: a/x^2}
  - {from: 1 - c, to: c, density: b/(1 - c)}
