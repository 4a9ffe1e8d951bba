import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { xdmSdk } from 'xdm-sdk/vite';

export default defineConfig({
  // The URL that will serve dist/.
  base: 'https://cdn.example.com/',
  plugins: [react(), xdmSdk()],
});
