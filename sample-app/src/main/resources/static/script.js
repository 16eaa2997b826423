const token = new URLSearchParams(location.search).get('token');
if (token) {
	history.replaceState(null, '', location.pathname);
	const reply = await fetch('api/me', { credentials: 'omit', headers: { Authorization: `Bearer ${token}` } });
	document.getElementById('reply').textContent = `GET /api/me: ${reply.status}\n${JSON.stringify(await reply.json(), null, 2)}`;
}
