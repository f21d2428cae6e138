import { meanOf } from './sums.js';

/** An estimate with its 95% confidence interval. */
export interface Interval {
  mean: number;
  lower: number;
  upper: number;
}

const CONFIDENCE = 0.95;
/** Past this many degrees of freedom the quantile moves by less than 0.0003. */
const MOST_FREEDOM = 10_000;

/** Student's interval for the mean of independent samples of something that lies from 0 to `most`. */
export function meanInterval(samples: number[], most = Number.POSITIVE_INFINITY): Interval {
  return around(Math.min(most, meanOf(samples)), halfWidth(samples), most);
}

/** The interval for a ratio of two means, by the delta method; null when the denominators are all 0. */
export function ratioInterval(
  numerators: number[],
  denominators: number[],
  most = Number.POSITIVE_INFINITY,
): Interval | null {
  const scale = meanOf(denominators);
  if (scale === 0) return null;
  const ratio = meanOf(numerators) / scale;
  const errors = numerators.map((numerator, at) => (numerator - ratio * denominators[at]) / scale);
  return around(Math.min(most, ratio), halfWidth(errors), most);
}

/** The t for which P(|T| ≤ t) is 95%. */
export function studentQuantile(degreesOfFreedom: number): number {
  const freedom = Math.min(degreesOfFreedom, MOST_FREEDOM);
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-13) {
    const angle = (low + high) / 2;
    if (centralProbability(angle, freedom) < CONFIDENCE) low = angle;
    else high = angle;
  }
  return Math.sqrt(freedom) * Math.tan(low);
}

/** P(|T| ≤ √ν·tan θ), which for a whole ν is a finite series in cos θ. */
function centralProbability(angle: number, freedom: number): number {
  const odd = freedom % 2;
  const cosine = Math.cos(angle);
  let sum = 0;
  for (let power = odd, term = cosine ** odd; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

function halfWidth(samples: number[]): number {
  const mean = meanOf(samples);
  const freedom = samples.length - 1;
  return studentQuantile(freedom) * Math.sqrt(meanOf(samples.map((sample) => (sample - mean) ** 2)) / freedom);
}

function around(mean: number, half: number, most: number): Interval {
  return { mean, lower: Math.max(0, mean - half), upper: Math.min(most, mean + half) };
}
