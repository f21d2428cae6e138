// The evaluator sees the grid as levels × phases, with the levels along its longer side. Either way it has three moves:
//
//   up: (l, p) → (l + 1, p)     along: (l, p) → (l, p + 1)     down: (l, p) → (l − 1, p − 1)
//
// Each raises l + p by 1 modulo 3, so the states have three colours, and each colour leads only to the next. Two of
// them are eliminated by substitution. The anchor's colour is kept: three moves lead from one of its states to nine
// others, none further away in their order than there are phases. So a third of the states are left, in a band.
//
// With levels padded to 3q + 1 phases, state s has the colour s mod 3, and is entry ⌊s/3⌋ of that colour. A move then
// leads a fixed number of entries on. Padding and the margins around a colour have no moves, and none leads there.
import { columns, rows } from '../grid/tables';

/** An entry of a table is a pair of numbers, since two costs are solved for as quickly as one. */
export const PAIR: usize = 16;

// A state's record takes two entries: the mean time of a stay in it, and the chance of each move.
export const UP: usize = 8;
export const ALONG: usize = 16;
export const DOWN: usize = 24;

export let levelsAreCustomers = true;
let levels: i32 = 0;
export let phases: i32 = 0;
let paddedPhases: i32 = 0;
/** In bytes of a table of pairs: q entries, the entries of one colour, and the margin before each. */
export let third: usize = 0;
export let colourBytes: usize = 0;
let margin: usize = 0;

/** For each state of the grid, in the grid's order: where it is in a table of pairs. */
export let places: usize = 0;
export let records: usize = 0;
export let costs: usize = 0;
export let work: usize = 0;
/** In the grid's order: the time spent in each state, from the anchor until the exit there. */
export let times: usize = 0;

export let keptColour: i32 = 0;
/** For each entry of the kept colour: its row in the band. What is no state has the row `size`, past the band's end. */
export let ranks: usize = 0;
/** The kept states, and those with the rows that fill the band's last block. */
export let keptStates: i32 = 0;
export let size: i32 = 0;
/** A pair for each row of the band, and a number for each. */
export let reduced: usize = 0;
export let exits: usize = 0;
let firsts: usize = 0;
let diagonals: usize = 0;

/** Lays the tables out from `start`, and returns where they end. */
export function layOutColours(start: usize): usize {
  levelsAreCustomers = rows >= columns;
  levels = max(rows, columns);
  phases = min(rows, columns);
  paddedPhases = ((phases + 1) / 3) * 3 + 1;
  third = PAIR * (paddedPhases / 3);
  colourBytes = PAIR * ((levels * paddedPhases + 2) / 3);
  margin = 3 * third + 4 * PAIR;
  const tableBytes = startOf(3);
  records = aligned(start);
  costs = records + 2 * tableBytes;
  work = costs + tableBytes;
  times = work + tableBytes;
  memory.fill(records, 0, times - records);
  places = aligned(times + 8 * rows * columns);
  ranks = aligned(places + 4 * rows * columns) + margin / 4;
  reduced = aligned(ranks + (colourBytes + margin) / 4);
  exits = reduced + PAIR * (mostRows() + 1);
  firsts = exits + 8 * mostRows();
  diagonals = firsts + mostRows();
  writePlaces();
  keptColour = -1;
  return aligned(diagonals + 4 * (rows + columns));
}

/** The band has no more rows than this, whichever colour is kept. */
export function mostRows(): i32 {
  return ((rows * columns + 2) / 3 + 3) & ~3;
}

/**
 * Numbers a colour's states diagonal by diagonal, from the highest l − p down. The band is then as wide as the
 * diagonals are long, which in the corners of the grid is less than a level.
 */
export function keepColour(colour: i32): void {
  if (colour === keptColour) return;
  keptColour = colour;
  keptStates = countKept();
  size = (keptStates + 3) & ~3;
  const padded = paddedPhases;
  const used = phases;
  const table = ranks;
  // A key rises with the rank. No row reaches further than three diagonals back, at its own phase.
  const keys = exits;
  const none = i32x4.splat(size);
  for (let at = table, end = table + colourBytes / 4; at < end; at += 16) v128.store(at, none);
  const step = 4 * (padded + 1);
  for (let diagonal = levels - 1, rank = 0; diagonal > -used; diagonal--) {
    store<i32>(diagonals + 4 * (levels - 1 - diagonal), rank);
    const top = min(used - 1, levels - 1 - diagonal);
    let phase = top - ((2 * (2 * top + diagonal + 3 - colour)) % 3);
    let at = table + 4 * (((phase + diagonal) * padded + phase) / 3);
    for (const lowest = max(0, -diagonal); phase >= lowest; phase -= 3, at -= step, rank++) {
      store<i32>(at, rank);
      store<i32>(keys + 4 * rank, -diagonal * used - phase);
    }
  }
  for (let row = 0, first = 0; row < size; row += 4) {
    const reached = load<i32>(keys + 4 * row) - 3 * used;
    while (first + 4 <= row && load<i32>(keys + 4 * first, 16) <= reached) first += 4;
    store<i32>(firsts + row, first);
  }
}

/** The first step of the elimination that touches the block that starts at `row`. It never falls as the row rises. */
export function firstStepOf(row: i32): i32 {
  return load<i32>(firsts + row);
}

/** The first row of the band whose state has an l − p of `diagonal` or less. */
export function firstRowOf(diagonal: i32): i32 {
  return load<i32>(diagonals + 4 * max(0, levels - 1 - diagonal));
}

/** Any three levels in a row have as many kept states as there are phases. */
function countKept(): i32 {
  let count = (levels / 3) * phases;
  for (let rest = 0; rest < levels % 3; rest++) count += (phases + 2 - ((keptColour + 2 * rest) % 3)) / 3;
  return count;
}

/** Where a colour's entries start in a table of pairs. */
export function startOf(colour: i32): usize {
  return margin + (colourBytes + margin) * colour;
}

/** Where the move along leads from a colour's first entry. Up is `third` further, and down `third` and an entry back. */
export function nextOf(colour: i32): usize {
  return colour === 2 ? startOf(0) + PAIR : startOf(colour + 1);
}

export function placeOf(state: i32): usize {
  return load<u32>(places + 4 * state);
}

/** The row of the band that belongs to a place of the kept colour. */
export function rankAt(place: usize): i32 {
  return load<i32>(ranks + (place - startOf(keptColour)) / 4);
}

function writePlaces(): void {
  const rowStep = levelsAreCustomers ? paddedPhases : 1;
  const columnStep = levelsAreCustomers ? 1 : paddedPhases;
  const rowBytes: usize = 4 * columns;
  const step = PAIR * columnStep;
  for (let customers = 0, row = places; customers < rows; customers++, row += rowBytes) {
    for (let first = 0; first < 3; first++) {
      const state: u32 = customers * rowStep + first * columnStep;
      let place = startOf(state % 3) + PAIR * (state / 3);
      for (let at = row + 4 * first; at < row + rowBytes; at += 12, place += step) store<u32>(at, place as u32);
    }
  }
}

function aligned(address: usize): usize {
  return (address + 63) & ~63;
}
