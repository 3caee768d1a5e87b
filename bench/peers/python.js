// Landlab and fastscapelib, each installed on first use into a virtual environment of their own.
import { existsSync } from 'node:fs';

import { inProject } from '../harness/paths.js';
import { execute } from '../harness/process.js';

export const VERSIONS = { landlab: '2.11.0', fastscapelib: '0.3.0' };

// Landlab needs requireit, whose version 0.9 installs on Python 3.11 but does not load there.
const ALSO_REQUIRED = { landlab: ['requireit<0.9'], fastscapelib: [] };

const FOLDER = inProject('build-peers/diffusion');
const PYTHON = `${FOLDER}/${process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python'}`;
const ENVIRONMENT = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  // Where these are set, they hold OpenBLAS to slower kernels.
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

/** Whether the peer is ready. If not, the reason has gone to standard error. */
export async function install(peer) {
  try {
    if (!existsSync(PYTHON)) await execute('python3', ['-m', 'venv', FOLDER]);
    const packages = [`${peer}==${VERSIONS[peer]}`, ...ALSO_REQUIRED[peer]];
    await execute(PYTHON, ['-m', 'pip', 'install', '--quiet', '--prefer-binary', ...packages]);
    await execute(PYTHON, ['-c', `import ${peer}`]);
    return true;
  } catch (error) {
    console.error(`${peer} could not be installed: ${error.message}`);
    return false;
  }
}

export async function runPeer(peer, problem) {
  const args = [inProject('bench/peers/diffusion.py'), peer, JSON.stringify(problem)];
  return JSON.parse(await execute(PYTHON, args, { env: ENVIRONMENT }));
}
