// Moving a plan's sites on the map.
import { follow, post } from "./api.js";
import { amount, distance, fullDigits } from "./dom.js";
import { attempt } from "./errors.js";
import { sitesCsv } from "./order.js";
import { say, stage } from "./stage.js";
import { state } from "./state.js";

/** @import { Order } from "./api.js" */
/** @import { DragListener } from "./map.js" */
/** @import { Run } from "./state.js" */
/** @import { MovedPlan, PlanView } from "./views" */
/** @typedef {{ site: number, coordinates: number[] }} Move */

/**
 * While a site is dragged, its latest place is priced as fast as the service answers. When it is dropped, the plan is
 * evaluated in full.
 */
export class SiteMover {
  #run;
  #view;
  #objective;
  #onMoved;

  /** @type {Move | null} The latest move that has not been sent. */
  #pending = null;
  #isPricing = false;
  #isDropped = false;

  /**
   * @param {Run} run The job of the plan.
   * @param {PlanView} view
   * @param {number | null} objective The plan's objective, which a move is compared with.
   * @param {(run: Run) => Promise<void>} onMoved Gets the job that has evaluated a move.
   */
  constructor(run, view, objective, onMoved) {
    this.#run = run;
    this.#view = view;
    this.#objective = objective;
    this.#onMoved = onMoved;
  }

  /** @type {DragListener} */
  onDrag = (site, place, isDropped) => {
    const move = { site, coordinates: stage.coordinatesOf(place) };
    this.#isDropped = isDropped;
    this.#pending = isDropped ? null : move;
    if (isDropped) attempt(() => this.#drop(move));
    else if (!this.#isPricing) this.#pricePending();
  };

  /**
   * @param {Move} move
   * @returns {Promise<MovedPlan>}
   */
  #price(move) {
    return post(`/page/jobs/${this.#run.id}/move`, move);
  }

  async #pricePending() {
    this.#isPricing = true;
    while (this.#pending) {
      const move = this.#pending;
      this.#pending = null;

      // A refusal is shown only if it still holds where the site is dropped.
      const moved = await this.#price(move).catch(() => null);
      if (moved && !this.#isDropped) say(this.#describe(moved));
    }
    this.#isPricing = false;
  }

  /** @param {MovedPlan} moved */
  #describe({ objective, meanDistance, ignoresLimits }) {
    const sentences = [];
    if (objective !== null) sentences.push(`Cost ${amount(objective, fullDigits)}${this.#change(objective)}.`);
    sentences.push(`Mean distance ${distance(meanDistance, this.#view.unit)}.`);
    if (ignoresLimits) sentences.push("Load limits apply once you let go.");
    return sentences.join(" ");
  }

  /**
   * How an objective differs from the plan's, in brackets; nothing if the plan's is 0.
   * @param {number} objective
   */
  #change(objective) {
    if (!this.#objective) return "";
    const percent = 100 * (objective / this.#objective - 1);
    return ` (${percent < 0 ? "" : "+"}${percent.toFixed(2)}%)`;
  }

  /**
   * The old plan stays until the move is known to be allowed. If it is not, the site goes back.
   * @param {Move} move
   */
  async #drop(move) {
    try {
      const moved = await this.#price(move);
      const order = this.#orderToEvaluate(move.site, moved);
      say("Checking the moved site.");
      const { id } = await post("/v1/jobs", order);
      await follow(id);
      if (state.plan === this.#run) await this.#onMoved({ id, order, movedSite: moved.id });
    } catch (failure) {
      this.#isDropped = false;
      stage.map?.showSites(this.#view.sites);
      throw failure;
    }
  }

  /**
   * @param {number} site
   * @param {MovedPlan} moved
   */
  #orderToEvaluate(site, { id, coordinates }) {
    const sites = this.#view.sites.map(({ figures }) => figures);
    sites[site] = { ...sites[site], id, coordinates };

    // The existing sites are in the order already.
    const newSites = sites.filter(({ existing }) => !existing);
    const text = sitesCsv(this.#view.axes, newSites, { withOwnData: false });

    /** @type {Order} */
    const order = { ...this.#run.order, command: "evaluate", sites: { name: "sites.csv", text } };
    delete order.timeLimit;
    delete order.count;
    return order;
  }
}
