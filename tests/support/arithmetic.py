"""Random problems in arithmetic: remainders, powers, digits, polynomials and tables, in plain Python."""

from support.families import RELATIONS, Family

MODULI = [3, 5, 6, 7, 9, 10, 11, 12, 13, 15, 17, 23, 29, 31, 37, 40]


def _word(rng, count, size, depth):
    def v():
        return f"v[{rng.randrange(count)}]"

    def inner():
        return f"({_word(rng, count, size, depth - 1)})" if depth and rng.random() < 0.6 else v()

    m, k = rng.choice(MODULI), rng.randint(-9, 30)
    table = [rng.randint(-3, rng.choice([9, 60])) for _ in range(size)]
    forms = [
        lambda: f"{inner()} % {m}",
        lambda: f"{inner()} // {m}",
        lambda: f"({rng.choice([997, v(), v()])} + {k * k}) % ({v()} + 1)",
        lambda: f"({v()} % {v()} if {' and '.join(f'v[{i}]' for i in range(count))} else 1)",
        lambda: f"{inner()} * {inner()} % {m}",
        lambda: f"({v()} * {v()} + {k} * {inner()} - {m + k}) % {m}",
        lambda: f"pow({rng.randint(2, 9)}, {v()} + {size} * {v()}, {m})",
        lambda: f"pow({inner()}, {rng.randint(2, 5)}, {m})",
        lambda: f"sum(({v()} + {size} * {v()}) // {m}**i % {m} for i in range(3))",
        lambda: f"{inner()} + {k} * {inner()}",
        lambda: f"{inner()} * {v()} - {inner()}",
        lambda: f"({v()} - {k}) ** 2 + ({v()} - {m}) ** 2",
        lambda: f"{v()} ** 3 + {v()} * {v()} * {v()}",
        lambda: f"{table}[{v()}] + {inner()}",
        lambda: f"{table}[{inner()} % {size}]",
        lambda: f"({inner()} + {v()}) % 8 ^ {v()}",
        lambda: f"{inner()} if {v()} < {inner()} else {v()}",
    ]
    return rng.choice(forms)()


def random_arithmetic(rng):
    count, size = rng.choice([(1, 1024), (1, 700), (2, 32), (2, 21), (2, 64), (3, 8), (3, 11), (4, 7)])
    point = [rng.randrange(size) for _ in range(count)]

    def test():
        word = _word(rng, count, size, rng.choice([0, 1, 1]))
        relation = rng.choice([*RELATIONS, "==", "==", "=="])
        return f"({word}) {relation} {eval(word, {'v': point})}"

    joined = f"{test()} {rng.choice(['or', 'and', 'or not'])} {test()}"
    return Family(count, size, [rng.choice([test(), test(), joined]) for _ in range(rng.choice([1, 1, 2]))])
