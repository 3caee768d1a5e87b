import { fileURLToPath } from 'node:url';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const OUTPUT = inProject('output/bench');
export const SHARED_CASES = inProject('../shared/cases');
