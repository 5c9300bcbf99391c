# The parts of a script for Pumpkin. A function goes in only if the script calls it.
#: start
from pumpkin_solver import Comparator, Model, Predicate, SatisfactionResult
from pumpkin_solver import constraints as c
from pumpkin_solver.optimisation import Direction, OptimisationResult, Optimiser

model = Model()
tag = model.new_constraint_tag()
#: def terms
def terms(factors, variables):
    return [variable.scaled(factor) for factor, variable in zip(factors, variables)]
#: def rows
def rows(table, width):
    return [table[at:at + width] for at in range(0, len(table), width)]
#: solver
optimiser = Optimiser.LinearSatUnsat
#: minimize
direction = Direction.Minimise
#: maximize
direction = Direction.Maximise
#: best
result = model.optimise(objective, optimiser=optimiser, direction=direction)
if isinstance(result, OptimisationResult.Optimal):
    show(result._0.int_value)
    print("==========")
elif isinstance(result, OptimisationResult.Unsatisfiable):
    print("=====UNSATISFIABLE=====")
#: one
result = model.satisfy()
if isinstance(result, SatisfactionResult.Satisfiable):
    show(result._0.int_value)
elif isinstance(result, SatisfactionResult.Unsatisfiable):
    print("=====UNSATISFIABLE=====")
#: all
for count in range(most + 1):
    result = model.satisfy()
    if isinstance(result, SatisfactionResult.Unsatisfiable):
        print("==========" if count else "=====UNSATISFIABLE=====")
    if not isinstance(result, SatisfactionResult.Satisfiable):
        break
    value = result._0.int_value
    show(value)
    changes = [Predicate(x, Comparator.NotEqual, value(x)) for x in outputs]
    model.add_constraint(c.Clause([model.predicate_as_boolean(it, tag) for it in changes], tag))
