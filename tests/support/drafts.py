"""Forty predicates in plain Python, drafted by a model that had not read the manual."""

# ruff: noqa
# fmt: off
import math
import string
from collections import Counter
from itertools import combinations, pairwise

DRAFTS = []
def unknowns(**domains):
    def keep(function):
        DRAFTS.append((function, domains))
        return function
    return keep


TOWNS = ["Leeds", "York", "Hull", "Bath"]
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
JOBS = ["baker", "cook", "porter"]
PRICES = {"apple": 0.45, "pear": 0.60, "mango": 1.25}
MILES = {("Leeds", "York"): 25, ("Leeds", "Hull"): 60, ("Leeds", "Bath"): 210,
         ("York", "Hull"): 40, ("York", "Bath"): 230, ("Hull", "Bath"): 240}
ALPHABET = string.ascii_lowercase


def is_prime(n):
    if n < 2:
        return False
    return all(n % d for d in range(2, int(n ** 0.5) + 1))


def shift(text, key):
    return "".join(chr((ord(c) - ord("a") + key) % 26 + ord("a")) if c.isalpha() else c for c in text)


# Puzzles

@unknowns(cols=(range(5), 5))
def five_queens(cols):
    """No two queens attack each other."""
    for i, j in combinations(range(len(cols)), 2):
        if cols[i] == cols[j] or abs(cols[i] - cols[j]) == j - i:
            return False
    return True

@unknowns(t=range(1, 10), o=range(10), g=range(1, 10), u=range(4))
def to_go_out(t, o, g, u):
    """TO + GO = OUT with distinct digits."""
    return len({t, o, g, u}) == 4 and int(f"{t}{o}") + int(f"{g}{o}") == int(f"{o}{u}{t}")

@unknowns(a=bool, b=bool, c=bool)
def knights_and_knaves(a, b, c):
    """Knights tell the truth and knaves lie."""
    claims = [(a, not b), (b, a == c), (c, sum([a, b, c]) == 1)]
    return all(knight == claim for knight, claim in claims)

@unknowns(apples=range(12), pears=range(12), mangoes=range(8))
def fruit_bill(apples, pears, mangoes):
    """The basket costs exactly 5.05."""
    total = apples * PRICES["apple"] + pears * PRICES["pear"] + mangoes * PRICES["mango"]
    return round(total, 2) == 5.05

@unknowns(take=(bool, 6))
def knapsack(take):
    """The load is light enough and worth enough."""
    items = [(3, 25), (4, 30), (2, 15), (5, 45), (1, 10), (6, 40)]
    chosen = [item for item, t in zip(items, take) if t]
    return sum(w for w, _ in chosen) <= 10 and sum(v for _, v in chosen) >= 85

@unknowns(colours=(["red", "green", "blue"], 4))
def colour_towns(colours):
    """Towns under 220 miles apart get different colours."""
    colour = dict(zip(TOWNS, colours))
    return all(colour[a] != colour[b] for (a, b), miles in MILES.items() if miles < 220)

@unknowns(presses=(bool, 9))
def lights_out(presses):
    """The presses turn every light off."""
    grid = [[1, 0, 1], [0, 1, 0], [1, 1, 0]]
    for i, pressed in enumerate(presses):
        if not pressed:
            continue
        row, col = divmod(i, 3)
        for r, c in [(row, col), (row - 1, col), (row + 1, col), (row, col - 1), (row, col + 1)]:
            if 0 <= r < 3 and 0 <= c < 3:
                grid[r][c] ^= 1
    return not any(any(row) for row in grid)

@unknowns(dice=(range(1, 7), 4))
def two_pairs(dice):
    """The dice show two pairs."""
    return sorted(Counter(dice).values()) == [2, 2]

# Scheduling

@unknowns(maths=DAYS, art=DAYS, music=DAYS)
def exam_days(maths, art, music):
    """Maths comes before art and music has its own day, not Friday."""
    return DAYS.index(maths) < DAYS.index(art) and music not in (maths, art, "Fri")

@unknowns(starts=(range(9, 17), 3))
def one_room(starts):
    """Three meetings share a room and finish by five."""
    slots = sorted((s, s + d) for s, d in zip(starts, [2, 1, 3]))
    return slots[-1][1] <= 17 and all(a[1] <= b[0] for a, b in pairwise(slots))

@unknowns(rota=(JOBS, 7))
def fair_rota(rota):
    """Everyone works at least twice and never two days running."""
    if any(rota.count(job) < 2 for job in JOBS):
        return False
    return all(x != y for x, y in zip(rota, rota[1:]))

@unknowns(route=(TOWNS, 4))
def short_route(route):
    """Visit every town in under 290 miles."""
    if set(route) != set(TOWNS):
        return False
    return sum(MILES.get((a, b)) or MILES[b, a] for a, b in pairwise(route)) < 290

@unknowns(machine=(range(3), 6))
def makespan(machine):
    """No machine runs for more than nine hours."""
    load = [0] * 3
    for m, hours in zip(machine, [4, 3, 5, 2, 6, 5]):
        load[m] += hours
    return max(load) <= 9

@unknowns(day=DAYS, hour=range(8, 18))
def common_slot(day, hour):
    """Everyone is free at this hour."""
    free = {"baker": {"Mon": range(13, 17), "Wed": range(9, 12)},
            "cook": {"Mon": range(8, 15), "Wed": range(11, 16), "Fri": range(8, 18)}}
    return all(hour in diary.get(day, []) for diary in free.values())

@unknowns(weekday=range(41), weekend=range(17))
def wage_target(weekday, weekend):
    """Earn at least 480 in at most 35 hours."""
    rate = 12.50
    pay = weekday * rate + weekend * rate * 1.5
    return pay >= 480 and weekday + weekend <= 35

@unknowns(order=(["mix", "knead", "prove", "bake"], 4))
def recipe_order(order):
    """Each step comes after the steps it needs."""
    needs = {"knead": {"mix"}, "prove": {"knead"}, "bake": {"mix", "prove"}}
    done = set()
    for step in order:
        if step in done or not needs.get(step, set()) <= done:
            return False
        done.add(step)
    return True

# Number theory

@unknowns(p=range(2, 60), q=range(2, 60))
def factors(p, q):
    """Factor 1517."""
    return p <= q and p * q == 1517

@unknowns(n=range(500))
def twin_primes(n):
    """n and n + 2 are both prime."""
    return is_prime(n) and is_prime(n + 2)

@unknowns(n=range(1, 500))
def perfect(n):
    """n is the sum of its proper divisors."""
    return sum(d for d in range(1, n) if n % d == 0) == n

@unknowns(n=range(100, 1000))
def armstrong(n):
    """n is the sum of the cubes of its digits."""
    return n == sum(int(d) ** 3 for d in str(n))

@unknowns(a=range(1, 41), b=range(1, 41))
def primitive_triple(a, b):
    """a and b are the legs of a primitive Pythagorean triple."""
    return a < b and math.gcd(a, b) == 1 and math.sqrt(a * a + b * b).is_integer()

@unknowns(x=range(100))
def discrete_log(x):
    """2 to the x is 37 modulo 101."""
    return pow(2, x, 101) == 37

@unknowns(n=range(1, 64))
def collatz_ten(n):
    """n reaches 1 in exactly ten steps."""
    steps = 0
    while n != 1:
        n = 3 * n + 1 if n % 2 else n // 2
        steps += 1
    return steps == 10

@unknowns(n=range(1000))
def remainders(n):
    """n leaves the given remainders."""
    return all(n % m == r for m, r in {3: 2, 5: 3, 7: 2}.items())

# Strings

@unknowns(letters=(list("abc"), 5))
def palindrome(letters):
    """A palindrome that uses all three letters."""
    word = "".join(letters)
    return word == word[::-1] and len(set(word)) == 3

@unknowns(letters=(list("aelmpr"), 4))
def anagram(letters):
    """An anagram of pear other than pear itself."""
    return sorted(letters) == sorted("pear") and "".join(letters) != "pear"

@unknowns(chars=(["(", ")"], 8))
def balanced(chars):
    """The brackets are balanced."""
    depth = 0
    for ch in chars:
        depth += 1 if ch == "(" else -1
        if depth < 0:
            return False
    return depth == 0

@unknowns(chars=(list("aZ7!bQ"), 4))
def strong_password(chars):
    """There is an upper-case letter, a lower-case letter and a digit."""
    return all(any(test(c) for c in chars) for test in (str.isupper, str.islower, str.isdigit))

@unknowns(bases=(list("ACGT"), 6))
def dna_primer(bases):
    """Starts with ATG, is half G or C, and has no double A."""
    seq = "".join(bases)
    return seq.startswith("ATG") and (seq.count("G") + seq.count("C")) / len(seq) == 0.5 and "AA" not in seq

@unknowns(first=list(ALPHABET), second=list(ALPHABET))
def fill_blanks(first, second):
    """The blanks complete a fruit."""
    return f"{first}e{second}on" in {"lemon", "melon", "mango"}

@unknowns(a=TOWNS, b=["Derby", "Selby", "Kendal", "Hove", "Luton"])
def word_chain(a, b):
    """The second town starts with the last letter of the first."""
    return a[-1] == b[0].lower()

@unknowns(letters=(list("aeiktz"), 4))
def tile_score(letters):
    """A word with two vowels that scores 17."""
    points = {"k": 5, "z": 10}
    vowels = [c for c in letters if c in "aeiou"]
    return len(vowels) == 2 and sum(points.get(c, 1) for c in letters) == 17

# Toy ciphers

@unknowns(key=range(26))
def caesar(key):
    """The key decrypts the message to something about a pear."""
    return "pear" in shift("ulsh shdu", -key).split()

@unknowns(key=range(256))
def xor_byte(key):
    """One byte decrypts the message."""
    return bytes(b ^ key for b in b"ZF_G") == b"plum"

@unknowns(a=range(1, 26), b=range(26))
def affine(a, b):
    """The affine key takes fig to hwm."""
    if math.gcd(a, 26) != 1:
        return False
    return "".join(ALPHABET[(a * ALPHABET.index(c) + b) % 26] for c in "fig") == "hwm"

@unknowns(key=(range(26), 2))
def vigenere(key):
    """The repeating key takes lime to mkng."""
    out = ""
    for i, c in enumerate("lime"):
        out += shift(c, key[i % len(key)])
    return out == "mkng"

@unknowns(d=range(1, 160))
def rsa_exponent(d):
    """d undoes encryption with exponent 7 modulo 187."""
    n, e = 187, 7
    return all(pow(pow(m, e, n), d, n) == m for m in (2, 3, 5))

@unknowns(seed=range(256))
def lcg_seed(seed):
    """The seed gives the observed high nibbles."""
    state, seen = seed, []
    for _ in range(2):
        state = (state * 37 + 11) % 256
        seen.append(state >> 4)
    return seen == [3, 15]

@unknowns(digits=(range(10), 3))
def pin_hash(digits):
    """The PIN has the stored hash."""
    h = 7
    for ch in "".join(map(str, digits)):
        h = (h * 31 + ord(ch)) & 0xFF
    return h == 0x5A

@unknowns(perm=(range(4), 4))
def transposition(perm):
    """The permutation unscrambles both blocks."""
    unscramble = lambda block: "".join(block[i] for i in perm)
    return unscramble("mlei") == "lime" and unscramble("aper") == "prae"
