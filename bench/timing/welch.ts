import { median, quantile } from "../measure/statistics.js";

/** Running mean and variance, by Welford's method. */
class Moments {
  count = 0;
  mean = 0;
  private squares = 0;

  add(value: number): void {
    const distance = value - this.mean;
    this.mean += distance / ++this.count;
    this.squares += distance * (value - this.mean);
  }

  /** The variance of the mean. */
  get uncertainty(): number {
    return this.squares / (this.count - 1) / this.count;
  }
}

export interface Outcome {
  /** Welch's t at the crop where it is largest in size. It is positive when the fixed secret is slower. */
  readonly t: number;
  /** The difference between the classes' means at that crop, as a share of the typical time. */
  readonly difference: number;
  readonly samples: number;
}

/** Interrupts and garbage collection give times a long tail, so the test is repeated on these fastest shares. */
const CROPS = [0.25, 0.5, 0.75, 0.9, 0.99, 1];

export class WelchTest {
  private readonly crops = CROPS.map((share) => ({ share, fixed: new Moments(), random: new Moments() }));
  private samples = 0;

  /** Times are scaled and cropped within their batch, without regard to class, which removes the machine's drift. */
  addBatch(times: Float64Array, isFixed: Uint8Array): void {
    const typical = median(times);
    this.samples += times.length;
    for (const { share, fixed, random } of this.crops) {
      const limit = quantile(times, share);
      for (const [i, time] of times.entries()) if (time <= limit) (isFixed[i] ? fixed : random).add(time / typical);
    }
  }

  outcome(): Outcome {
    const outcomes = this.crops.map(({ fixed, random }): Outcome => {
      const difference = fixed.mean - random.mean;
      return { t: difference / Math.sqrt(fixed.uncertainty + random.uncertainty), difference, samples: this.samples };
    });
    // A crop that holds only one class has no t. The uncropped times always have both.
    return outcomes.filter(({ t }) => !Number.isNaN(t)).reduce((a, b) => (Math.abs(b.t) > Math.abs(a.t) ? b : a));
  }
}
