# The boxes of split-ladder -n 18, shuffled, in all orders.
def build():
    rungs = [sure("rung%d" % i, 1.46 - 0.86 * i / 18) for i in range(19)]
    boxes = rungs + [free("piece%d" % i, 0.05) for i in range(10)] + [free("rest", 0.5)]
    return all_orders([boxes[i * 7 % 30] for i in range(30)])
