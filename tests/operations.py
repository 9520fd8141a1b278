"""Short ways to write relief operations."""

from optimizer.dispatch import Operation


def job(id, work, deadline, share=0.25):
    return {"id": id, "work": work, "deadline": deadline, "skilled_share": share}


def document(*tasks, **fields):
    usual = {
        "arrivals": [{"hours": 10, "per_hour": 4}],
        "stay": {"mean": 4, "sd": 1},
        "unskilled_efficiency": 0.5,
        "late_penalty": 10,
        "unfinished_penalty": 1,
    }
    return Operation.header() | usual | {"tasks": list(tasks), **fields}


def operation(*tasks, **fields):
    return Operation.from_dict(document(*tasks, **fields))


TOWN = (job("dike", 30, 6), job("food", 40, 12), job("mud", 45, 14))
