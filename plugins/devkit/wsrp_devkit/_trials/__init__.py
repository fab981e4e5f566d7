"""How each kind of plugin is called, and what its result must be like."""

import wsrp
from wsrp_devkit._trials.base import Trial
from wsrp_devkit._trials.batches import AcceptanceTrial, ParentsTrial, RuinTrial
from wsrp_devkit._trials.engines import EngineTrial
from wsrp_devkit._trials.operators import OperatorTrial
from wsrp_devkit._trials.searches import ImproverTrial, InsertionTrial
from wsrp_devkit._trials.selections import SelectionTrial
from wsrp_devkit._trials.terms import TermTrial

TRIALS: dict[str, type[Trial]] = {
    wsrp.Crossover.kind: OperatorTrial,
    wsrp.Mutation.kind: OperatorTrial,
    wsrp.Repair.kind: OperatorTrial,
    wsrp.Selection.kind: SelectionTrial,
    wsrp.Parents.kind: ParentsTrial,
    wsrp.Ruin.kind: RuinTrial,
    wsrp.Acceptance.kind: AcceptanceTrial,
    wsrp.Insertion.kind: InsertionTrial,
    wsrp.Improver.kind: ImproverTrial,
    wsrp.Term.kind: TermTrial,
    wsrp.Engine.kind: EngineTrial,
}
