// The page needs so little of STOMP that it writes the frames itself.
const form = document.querySelector('#chat');
const status = document.querySelector('#chat-status');
const meta = (name) => document.querySelector(`meta[name=${name}]`).content;
const socket = new WebSocket(location.origin.replace('http', 'ws') + form.dataset.url, 'v12.stomp');

function send(command, headers, body = '') {
	const lines = Object.entries(headers).map(([name, value]) => `${name}:${value}\n`);
	socket.send(`${command}\n${lines.join('')}\n${body}\0`);
}

socket.onopen = () => send('CONNECT', { 'accept-version': '1.2', [meta('_csrf_header')]: meta('_csrf') });

socket.onmessage = ({ data }) => {
	if (data.startsWith('CONNECTED')) {
		send('SUBSCRIBE', { id: 'chat', destination: '/user/queue/chat' });
		status.textContent = 'Connected';
		form.elements.send.disabled = false;
	}
	else if (data.startsWith('MESSAGE')) {
		const { from, to, text } = JSON.parse(data.slice(data.indexOf('\n\n') + 2, -1));
		const item = document.createElement('li');
		item.textContent = `${from} to ${to}: ${text}`;
		document.querySelector('#messages').append(item);
	}
};

socket.onclose = ({ code }) => {
	status.textContent = `Disconnected (${code}). Reload the page to reconnect.`;
	form.elements.send.disabled = true;
};

form.onsubmit = (event) => {
	event.preventDefault();
	const { to, message } = form.elements;
	send('SEND', { destination: '/app/chat', 'content-type': 'application/json' }, JSON.stringify({ to: to.value, text: message.value }));
	message.value = '';
};
