# Too many orders for the embedded solver.
def build():
    return all_orders([finite("box%d" % i, {0: 1 - 1 / (i + 1), 1 + i / 3: 1 / (i + 1)}) for i in range(1, 19)])
