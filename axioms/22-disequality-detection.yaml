number: 22
name: Detection of disequalities
formula: (in(x, A) ∧ in(y, B)) ∨ (x = f(…) ∧ y = g(…)) ∨ (a + x - y ≥ 0 ∧ y - x - a ≥ 0) ⇒ dif′(x, y)
statement: >-
  Two terms visibly differ if their sub-domains are disjoint, if their labels differ, or if the
  linear constraints keep them a constant apart.
conditions:
  - A and B are disjoint, and of category (a).
  - f and g are not the same symbol.
  - a is not zero.
queries:
  - query: X ~ finite, Y ~ infinite, Z = beq(X,Y)
    answers: ["Z = 0, Y ~ infinite, X ~ finite"]
  - query: X = Y+1, Z = beq(X,Y)
    answers: ["Z = 0, Y ~ real, X ~ real"]
steps:
  - given: X ~ co(0,1), Y ~ cc(1,2)
    derive: difprime(X,Y)
    forged:
      - forgery: a bound moved by one step
        given: X ~ co(0,1), Y ~ cc(`<1`,2)
        refused: the conclusion does not follow from the premises
      - forgery: an end opened
        given: X ~ cc(0,1), Y ~ cc(1,2)
        refused: the conclusion does not follow from the premises
      - forgery: a missing premise
        given: X ~ co(0,1)
        refused: the conclusion does not follow from the premises
      - forgery: a fact from a closed branch
        closed: Y ~ cc(1,2)
        refused: it cites a fact that is not live
  - given: X - Y + 1 >= 0, Y - X - 1 >= 0
    derive: difprime(X,Y)
    forged:
      - forgery: a difference of zero
        given: X - Y >= 0, Y - X >= 0
        refused: the conclusion does not follow from the premises
      - forgery: a wrong multiplier
        given: 2*X - Y + 1 >= 0, Y - 2*X - 1 >= 0
        refused: the conclusion does not follow from the premises
      - forgery: a missing premise
        given: X - Y + 1 >= 0
        refused: the conclusion does not follow from the premises
