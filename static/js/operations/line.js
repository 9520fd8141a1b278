// A desk's line to the site. An entry is sent again, under the same key, until it is answered.

const RETRY_MS = 1500;
const PATIENCE_MS = 8000;
const REVOKED = "This desk’s link has been withdrawn. Ask the coordinator for a new one.";

const newKey = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

export class Line {
  #desk;
  #tell;

  /** `tell` gets the text of any trouble, and an empty one when it is over. */
  constructor(desk, tell) {
    [this.#desk, this.#tell] = [desk, tell];
  }

  /** The entry that was on its way when the page was reloaded. */
  get unanswered() {
    try {
      return JSON.parse(sessionStorage.getItem(`tripod desk ${this.#desk.desk}`));
    } catch {
      return null;
    }
  }

  set unanswered(entry) {
    try {
      sessionStorage.setItem(`tripod desk ${this.#desk.desk}`, JSON.stringify(entry));
    } catch {
      // Storage is switched off. The entry is still sent again while the page stays open.
    }
  }

  async board() {
    const answer = await this.#ask(this.#desk.board);
    if (answer?.status === 401) this.#tell(REVOKED);
    return answer?.status === 200 && answer.body;
  }

  /** Gives nothing if the entry is refused. */
  async send(entry) {
    const keyed = { key: newKey(), ...entry };
    let answer;
    this.unanswered = keyed;
    while (!(answer = await this.#ask(this.#desk.entries, { method: "POST", body: JSON.stringify(keyed) }))) {
      this.#tell("No connection. Trying again; this will count only once.");
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    this.unanswered = null;
    this.#tell({ 201: "", 401: REVOKED }[answer.status] ?? Object.values(answer.body).join(" "));
    return answer.status === 201 && answer.body;
  }

  async #ask(address, options) {
    const headers = { Authorization: `Bearer ${this.#desk.token}`, "Content-Type": "application/json" };
    try {
      const response = await fetch(address, { headers, signal: AbortSignal.timeout(PATIENCE_MS), ...options });
      return response.status < 500 && response.status !== 429 ? { status: response.status, body: await response.json() } : null;
    } catch {
      return null;
    }
  }
}
