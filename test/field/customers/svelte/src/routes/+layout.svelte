<script>
  import { Acme } from 'acme';
  import 'acme/elements';
  import { onMount } from 'svelte';

  const { children } = $props();
  onMount(() => void Acme('configure', { user: { id: '7', name: 'Ada' }, getToken: () => 'a token' }));
</script>

<a href="/">Home</a> <a href="/about">About</a>
{@render children()}
