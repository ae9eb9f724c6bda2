// SPDX-License-Identifier: GPL-2.0
// What the command writes for this page.
'use strict';

/**
 * @typedef {object} Point
 * @property {number} x in the view's unit
 * @property {number} miss_ratio
 * @property {number} [misses] not in a mean of several traces
 */

/**
 * @typedef {object} Curve a policy's row of the ranking, with means over its points
 * @property {number} id the same in all views
 * @property {string} policy
 * @property {number} rank
 * @property {number} miss_ratio
 * @property {number | null} vs_opt null if only opt has no misses
 * @property {number} access_time_ns
 * @property {number} [references] these three are not in a mean of several traces
 * @property {number} [misses]
 * @property {number} [writebacks]
 * @property {Point[]} points from left to right; all curves of a view have the same x values
 */

/**
 * @typedef {object} View one trace, or the mean of all
 * @property {string} title
 * @property {'frames' | 'percent'} unit
 * @property {Curve[]} ranking the best first
 */

/** @typedef {Origin & {logarithmic: 0 | 1, opt: number, views: View[]}} CurvesData */
