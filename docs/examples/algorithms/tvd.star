# The paper's targeted value algorithm with detection. Its first target is a share of E[max].

param("share", 0.618)

def start(boxes, share):
    return "target", share * expected_max(boxes)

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

def safe_threshold(boxes):
    """The least value that maximises the guarantee of one threshold."""
    def guarantee(tau):
        reached = chance_max_at_least(boxes, tau)
        return reached * tau + (1 - reached) * (expected_max(boxes, floor = tau) - tau)

    lowest = max([b.values[0] for b in boxes])
    return max(sorted({v: 0 for b in boxes for v in b.values if v >= lowest}), key = guarantee)

def step(state, box, later):
    mode, g = state
    if mode == "target":
        g = next_target(box, g)
        if g > expected_max(later):
            mode, g = "settled", safe_threshold([box] + later)
    return g, (mode, g)
