import table from '../../bench/papers/tables/reaction-diffusion.js';
import { testTable } from '../support/papers.js';

testTable(table);
