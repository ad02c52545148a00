// The Train tab's chart of a learner's loss, which is drawn while the learner trains.

export class LossChart {
  #points = []; // [the share of training that is done, the loss]

  constructor(figure) {
    this.figure = figure;
  }

  clear() {
    this.#points = [];
    this.figure.hidden = true;
  }

  add(share, loss) {
    this.#points.push([share, loss]);
    const top = Math.ceil(Math.max(...this.#points.map((point) => point[1]))) || 1,
      one = (selector) => this.figure.querySelector(selector);
    // The line is drawn in a box of 100 by 100, in which y grows downwards.
    const places = this.#points.map(([x, y]) => `${100 * x},${100 - (100 * y) / top}`);
    one("polyline").setAttribute("points", places.join(" "));
    one(".top").textContent = top;
    one("figcaption").textContent =
      `The loss in training: at first ${this.#points[0][1].toFixed(2)}, and now ${loss.toFixed(2)}.`;
    this.figure.hidden = false;
  }
}
