export { default } from '../amg.js';
