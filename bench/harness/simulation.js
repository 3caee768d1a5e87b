// What the jobs share: a case cut to a span, and a view of the calls into C++.
import { loadAddon } from '../../dist/core/addon.js';
import { loadModel } from '../../dist/simulators/surface/model/load.js';

/** A case that ends after `lastStep` nominal steps, if that is given. */
export async function loadCase({ file, set, solver = {}, lastStep }) {
  // The cases with a slopeExponent, and their references, are those of Peton et al. (2020).
  const model = await loadModel(file, { set: { ...set, solver: { slopes: 'lagged', ...solver } } });
  const { start, end, step } = model.time;
  const time = { ...model.time, end: lastStep ? Math.min(end, start + lastStep * step) : end };
  return { ...model, time };
}

/** From now on, every call of a new kernel's methods goes through `intercept(kernel, name, args)`. */
export function interceptKernels(intercept) {
  const addon = loadAddon();
  const { SurfaceKernel } = addon;
  const names = Object.getOwnPropertyNames(SurfaceKernel.prototype);
  addon.SurfaceKernel = function (setup) {
    const kernel = new SurfaceKernel(setup);
    const methods = names.map((name) => [name, (...args) => intercept(kernel, name, args)]);
    return Object.fromEntries(methods);
  };
}

export function secondsOf(action) {
  const started = performance.now();
  action();
  return (performance.now() - started) / 1e3;
}
