<script>
  let heard = $state('');
  let theme = $state('light');
</script>

<button onclick={() => (theme = 'dark')}>Dark</button>
<acme-booking {theme} onacme:booked={({ detail }) => (heard = `Heard ${detail.data.name}`)}>Book by phone</acme-booking>
<p>{heard}</p>
