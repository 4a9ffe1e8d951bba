import { transfer } from 'xdm-sdk/guest';
import { methods } from '../shared.js';

export const api = {
  methods: {
    ...methods,
    bounce: (buffer) => transfer(buffer),
    async *count(limit) {
      for (let n = 0; n < limit; n++) yield n;
    },
  },
};
