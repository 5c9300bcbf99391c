# The parts of a script for CP-SAT. A function goes in only if the script calls it.
#: start
from ortools.sat.python import cp_model

model = cp_model.CpModel()
#: def task
def task(start, size):
    end = model.new_int_var(start.domain.min() + size.domain.min(),
                            start.domain.max() + size.domain.max(), "")
    return model.new_interval_var(start, size, end, "")
#: def natural
def natural(size):
    if size.domain.min() >= 0:
        return size
    part = model.new_int_var(0, max(0, size.domain.max()), "")
    model.add(part == size)
    return part
#: def rows
def rows(table, width):
    return [table[at:at + width] for at in range(0, len(table), width)]
#: def from_zero
def from_zero(index):
    shifted = model.new_int_var(index.domain.min() - 1, index.domain.max() - 1, "")
    model.add(shifted == index - 1)
    return shifted
#: def arcs
def arcs(successors, may_skip):
    found = []
    for tail, successor in enumerate(successors):
        heads = [head for head in range(len(successors)) if may_skip or head != tail]
        flags = [model.new_bool_var("") for _ in heads]
        model.add(successor == sum((head + 1) * flag for head, flag in zip(heads, flags)))
        found += [(tail, head, flag) for head, flag in zip(heads, flags)]
    return found
#: def steps
def steps(table, width):
    return [(at // width + 1, at % width + 1, state) for at, state in enumerate(table) if state]
#: solver
solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
#: minimize
model.minimize(objective)
#: maximize
model.maximize(objective)
#: one
status = solver.solve(model)
if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    show(solver.value)
is_complete = status == cp_model.OPTIMAL and model.has_objective()
#: all
class Printer(cp_model.CpSolverSolutionCallback):
    count = 0

    def on_solution_callback(self):
        show(self.value)
        self.count += 1
        if self.count > most:
            self.stop_search()

printer = Printer()
solver.parameters.enumerate_all_solutions = True
status = solver.solve(model, printer)
is_complete = status == cp_model.OPTIMAL and printer.count <= most
#: end
if status == cp_model.MODEL_INVALID:
    raise ValueError("invalid model: " + model.validate())
if status == cp_model.INFEASIBLE:
    print("=====UNSATISFIABLE=====")
elif is_complete:
    print("==========")
