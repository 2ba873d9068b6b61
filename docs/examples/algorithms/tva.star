# The paper's targeted value algorithm. Its first target is a share of E[max].

param("share", 0.618)

def start(boxes, share):
    return share * expected_max(boxes)

def next_target(box, g):
    """The least x >= 0 with E[max(v, x)] >= g."""
    if expected_max([box]) >= g:
        return 0

    # E[max(v, x)] is the highest of some rising lines, one for each value.
    x, below, above = g, 0, expected_max([box])
    for value, chance in zip(box.values, box.probs):
        below, above = below + chance, above - chance * value
        x = min(x, (g - above) / below)
    return x

def step(g, box, later):
    g = next_target(box, g)
    return g, g
