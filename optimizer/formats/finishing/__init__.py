"""What every reader's draft goes through on its way to being a plan."""

from optimizer.formats.draft import Draft
from optimizer.formats.imported import Imported
from optimizer.scheduling.plan import HEADER, Plan


def finish(draft: Draft) -> Imported:
    plan = Plan.from_dict(HEADER | draft.plan | {"activities": [row.activity for row in draft.rows]})
    return Imported(plan, draft.source, draft.notes.sentences())
