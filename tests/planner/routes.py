"""Every route, and the least that each of its methods asks of a caller. A new route needs a line here."""

ANYONE = ("anonymous", "expert", "desk", "outsider", "viewer", "editor", "owner")
USER, VIEWER, EDITOR, OWNER = ANYONE[3:], ANYONE[4:], ANYONE[5:], ANYONE[6:]
EXPERT, DESK = ("expert",), ("desk",)

EACH_KIND = ("project", "portfolio", "operation")
READ, WRITE, EDITORS_FORM = {"get": VIEWER}, {"post": EDITOR}, {"get": EDITOR, "post": EDITOR}
READ_OR_WRITE = READ | WRITE
OPEN_FORM = {"get": ANYONE, "post": ANYONE}

# By what its address names: a route's name, and who may use each method. Any other method must be refused.
ROUTES = {
    None: {
        "health": {"get": ANYONE},
        **dict.fromkeys(("sign-in", "forgot", "join", "reset"), OPEN_FORM),
        **{name: {"get": USER} for name in ("projects", "portfolios", "operations", "deleted", "account", "template")},
        **{name: {"get": USER} for name in ("api-docs", "api:schema", "holidays")},
        **{name: {"post": USER} for name in ("new-project", "import", "example", "new-token", "password", "email")},
        **{f"{verb}-{kind}": {"post": USER} for verb in ("new", "import", "example") for kind in EACH_KIND[1:]},
        **{f"api:{kind}-list": {"get": USER, "post": USER} for kind in EACH_KIND},
        "sign-out": {"post": USER},
        "invite": {"post": OWNER},
        "reset-link": {"post": OWNER},
        "api:expert": {"get": EXPERT},
        "api:expert-answers": {"put": EXPERT},
        "api:desk": {"get": DESK},
        "api:desk-entries": {"post": DESK},
    },
    "expert link": {"answer": {"get": ANYONE}},
    "desk link": {"door": {"get": ANYONE}},
    "result link": {"shared-result": {"get": ANYONE}},
    "upload": {"import-preview": {"get": OWNER, "post": OWNER}},
    "token": {"revoke-token": {"post": OWNER}},
    "invitation": {"withdraw": {"post": OWNER}},
    "deleted": {"bring-back": {"post": OWNER}, "erase": {"post": OWNER}},
    "problem": {
        "share": {"get": VIEWER, "post": OWNER},
        "share-invite": {"post": OWNER},
        "share-remove": {"post": OWNER},
        "share-leave": {"post": VIEWER},
        "history": READ,
        "history-export": READ,
        "history-restore": WRITE,
        "delete": {"get": OWNER, "post": OWNER},
    },
    "project": {
        **dict.fromkeys(("plan", "as-planned", "results", "estimate", "export", "api:project-export"), READ),
        **dict.fromkeys(("sheet", "undo-adoption", "api:project-create-panel"), WRITE),
        **dict.fromkeys(("optimise", "new-panel"), EDITORS_FORM),
        "api:project-detail": READ | {"delete": OWNER},
        **dict.fromkeys(("api:project-list-runs", "api:project-imports"), READ_OR_WRITE),
        **dict.fromkeys(("imports", "import-report", "print", "agendas"), READ),
        "import-version": WRITE,
    },
    "portfolio": {
        **dict.fromkeys(("portfolio-results", "portfolio-export", "api:portfolio-export"), READ),
        **dict.fromkeys(("portfolio", "api:portfolio-list-runs"), READ_OR_WRITE),
        "api:portfolio-detail": READ | {"delete": OWNER},
        "api:portfolio-tunings": WRITE,
    },
    "operation": {
        **dict.fromkeys(("operation-results", "operation-export", "operation-board", "operation-log"), READ),
        **dict.fromkeys(("api:operation-export", "api:operation-show-board", "api:operation-log"), READ),
        **dict.fromkeys(("operation", "api:operation-list-runs"), READ_OR_WRITE),
        **dict.fromkeys(("operation-act", "api:operation-corrections", "api:operation-add-desk"), WRITE),
        "api:operation-detail": READ | {"put": EDITOR, "delete": OWNER},
        "api:operation-revoke-desk": {"delete": EDITOR},
    },
    "desk": {"desk-revoke": WRITE},
    "run": {
        **dict.fromkeys(("run", "run-live", "run-export", "run-compare", "card"), READ),
        **dict.fromkeys(("run-print", "run-agendas", "api:run-detail", "api:run-export"), READ),
        **dict.fromkeys(("run-adopt", "run-pin", "run-stop", "run-force", "run-use-tuning", "api:run-stop"), WRITE),
        **dict.fromkeys(("run-share", "run-unshare"), WRITE),
        "run-relief": READ_OR_WRITE,
    },
    "panel": {
        **dict.fromkeys(("panel", "api:panel-detail"), READ),
        **dict.fromkeys(("panel-close", "panel-open", "panel-mail", "api:panel-close-round", "api:panel-apply"), WRITE),
        **dict.fromkeys(("panel-experts", "panel-weights", "panel-settings", "panel-apply"), EDITORS_FORM),
        **{name: {"get": EDITOR} for name in ("panel-export", "api:panel-export")},
        "panel-delete": {"post": OWNER},
    },
    "question": {"question": READ_OR_WRITE},
    "expert": {
        **dict.fromkeys(("expert-revoke", "expert-reissue", "expert-mail"), WRITE),
        "expert": EDITORS_FORM,
        "expert-join": {"get": EDITOR},
    },
}
