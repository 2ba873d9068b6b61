# Boxes from a uniform and an exponential law.
#   hardness solve continuous-laws.star -n 100
# A box has finitely many values. So cut a law into n slices of equal probability, and
# let each slice's mean stand for it. The bound is for these boxes, not for the laws.

param("n", 20, "the values of each box", integer = True)

def uniform(name, low, high, n):
    means = [low + (high - low) * (i + 1/2) / n for i in range(n)]
    return finite(name, means, [1 / n] * n)

def exponential(name, mean, n):
    def tail(p):
        """The part of the mean that comes from the top values, of probability p."""
        return mean * p * (1 - log(p, digits = 12)) if p > 0 else 0

    means = [n * (tail((i + 1) / n) - tail(i / n)) for i in range(n)]
    return finite(name, means, [1 / n] * n)

def build(n):
    """Two uniform boxes, an exponential one and a prize, in any order."""
    return all_orders([
        uniform("high", 1.3, 1.7, n),
        uniform("low", 0.9, 1.1, n),
        exponential("spread", 1/4, n),
        free("prize", 1),
    ])
