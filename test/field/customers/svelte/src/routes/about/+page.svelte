<h1>About us</h1>
<acme-booking options={{ theme: 'dark' }}>Book by phone</acme-booking>
<div data-acme-widget="booking"><a href="#book">Book by phone</a></div>
