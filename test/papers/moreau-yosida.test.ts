import table from '../../bench/papers/tables/moreau-yosida.js';
import { testTable } from '../support/papers.js';

testTable(table);
