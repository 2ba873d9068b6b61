# A split ladder whose rungs crowd near the top, and whose pieces grow.
#   hardness tune uneven-ladder.star --vary bend=0:0.9 --vary growth=0.5:2

param("n", 12, "steps from the top rung to the bottom one", integer = True)
param("top", 1.5)
param("bottom", 0.8)
param("bend", 1/2, "0 spaces the rungs evenly; near 1 they crowd at the top")
param("pieces", 4, "the free boxes, whose means add up to 1", integer = True)
param("growth", 3/2, "each piece over the one before")

def build(n, top, bottom, bend, pieces, growth):
    """Uneven rungs and uneven pieces."""
    rungs = []
    for i in range(n + 1):
        t = i / n  # an exact fraction, as is every number here
        rungs.append(sure("rung%d" % i, top - (top - bottom) * t * (1 - bend * (1 - t))))

    sizes = [pow(growth, k) for k in range(pieces)]
    prizes = [free("piece%d" % k, size / sum(sizes)) for k, size in enumerate(sizes)]
    return merge(rungs, prizes)
