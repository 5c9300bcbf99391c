number: 24
name: Propagation of dif
formula: x = t(u1,…,um) ∧ y = t(v1,…,vm) ⇒ (¬dif(x, y) ⇔ ¬dif(u1, v1) ∧ … ∧ ¬dif(um, vm))
statement: >-
  Axiom 6 also holds for detected equalities. Trees built alike, cycles included, are equal when
  all their parts are; if they must differ and one pair of parts is left, that pair must differ.
conditions:
  - Both sides are built with the same labels.
  - Every ui occurs in the constructions.
queries:
  - query: gelin(X,Y), gelin(Y,X), U = f(U,X), V = f(V,Y), dif(U,V)
    answers: []
steps:
  - given: U = f(U,X), V = f(V,Y), notdif(X,Y)
    derive: notdif(U,V)
    forged:
      - forgery: a missing premise
        given: U = f(U,X), V = f(V,Y)
        refused: "it lacks a premise: notdif for a place where the terms may differ"
      - forgery: different labels
        given: U = f(U,X), V = g(V,Y), notdif(X,Y)
        refused: "it lacks a premise: notdif for a place where the terms may differ"
      - forgery: a fact from a closed branch
        closed: notdif(X,Y)
        refused: it cites a fact that is not live
  - given: dif([A,B],[C,D]), notdif(A,C)
    derive: dif(B,D)
    forged:
      - forgery: one of two pairs that may differ
        given: dif([A,B],[C,D])
        refused: "it lacks a premise: notdif for a place where the terms may differ"
