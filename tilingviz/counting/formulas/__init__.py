"""The formulas of Helfgott and Gessel. `readings` recognises the regions that they cover.

"The paper" is their *Enumeration of Tilings of Diamonds and Hexagons with Defects*. Sections and
theorems are numbered as in its preprint of 30 July 1998. As there, V_n is 1! 2! ⋯ n!. Δ(r) is
the product of the distances between the positions r.

    products      the dented halves: Lemma 2 (section 2) and Lemma 3 (section 3)
    hankel        one line of a hexagon: Propositions 4 and 6 (section 4), for any defects
    kernel        the same determinant as a share of the plain count, which is not in the paper
    diagonal      one diagonal of an Aztec rectangle: Propositions 8 and 9 (section 5)
    closed_forms  Propp's problems 10 (section 6), 1 (Theorems 15 and 17) and 2 (Theorem 20)
"""
