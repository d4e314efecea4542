import table from '../../bench/papers/tables/block-minres.js';
import { testTable } from '../support/papers.js';

testTable(table);
