"""One small file in each format that the front end reads."""

CNF = "c Five variables, one unused.\np cnf  5 3 \n1 -2 0\n2 3\nc inside a clause\n-4 0\nx1 -3 0\n%\n0\n"
GRAPH = "c Each edge twice.\np edge 4 6\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 4 1\ne 1 4\n"
BOOK = (
    'name,phone,age,Home town\nAda,0123,36,London\nZoë,0245,29,"The ""Old"" Mill, Köln"\nBob,5551,-4,Oslo\n'
)
_SYMBOLS = b"i0 a[0]\ni1 a[1]\ni2 on\no0 out\nc\nA comment.\n"
# Each netlist computes (a[0] ^ a[1]) & on. The ASCII one reads gates before it defines them.
FILES = {
    "pick.gq": 'var x: 0..2\nvar who: ["Zoë", "Al"]\nif who == "Zoë":\n    require x == 1\n'.encode(),
    "formula.cnf": CNF.encode(),
    "graph.col": GRAPH.encode(),
    "book.csv": BOOK.encode(),
    "gates.aag": b"aag 9 3 0 1 4\n2\n4\n6\n18\n18 12 6\n12 9 11\n8 2 4\n10 3 5\n" + _SYMBOLS,
    "gates.aig": b"aig 7 3 0 1 4\n14\n" + bytes([4, 2, 5, 2, 1, 2, 2, 6]) + _SYMBOLS,
    "gates.txt": b"2 5\n2 2 1\n1 1\n\n2 1 0 1 3 XOR\n2 1 3 2 4 AND\n",
    "gates.pla": b"# A comment.\n.i 3\n.o 1\n.ilb a[0] a[1] on\n.type fr\n.p 3\n101 1\n011 1\n--0 0\n.e\n",
    "gates.blif": b"# Hello.\n.model top\n.inputs a[0] a[1] \\\n on\n.outputs out\n.names t on out\n11 1\n"
    b".subckt xor x=a[0] y=a[1] z=t\n.end\n.model xor\n.inputs x y\n.outputs z\n.names x y z\n00 0\n11 0\n",
    "old.wcnf": "c By Zoë.\np wcnf 3 4 10\n10 1 -2 0\n10 2 3 0\n3 -1 0\n4 -3 2 0\n".encode(),
    "new.wcnf": b"c A comment.\nh 1 -2 0\nh 2 3 0\n3 -1 0\n4 -3 2 0\n",
    "sums.opb": "* By Zoë.\nmin: +2 x1 -3 x2 ~x3 ;\n+1 x1 +2 ~x2 >= 1 ;\n+1 x1 +1 x2 +1 x3 = 2;\n".encode(),
}
