// Signs in by emailed code on one page. It needs `auth.providers.code`, and index.html beside it in src/main/resources/static,
// with `/` and `/index.html` in `auth.public-paths`.
const element = (id) => document.getElementById(id);
let flow;

function call(path, fields) {
	const request = { headers: { Accept: 'application/json' } };
	return fetch(`/auth${path}`, fields ? { ...request, method: 'POST', body: fields } : request);
}

function show(form, problem = '') {
	for (const each of document.forms) {
		each.hidden = each.id !== form;
	}
	element('problem').textContent = problem;
	element(form).querySelector('input')?.focus();
}

async function showSession() {
	const reply = await call('/session');
	if (!reply.ok) {
		throw new Error(`The session is not known: ${reply.status}`);
	}
	const session = await reply.json();
	element('name').textContent = session.properties?.email ?? '';
	show(session.type === 'public' ? 'code' : 'signed-in');
}

async function sendStep(fields) {
	fields.set('redirect_to', location.pathname);
	if (fields.get('action') !== 'request') {
		fields.set('flow', flow);
	}
	const reply = await call('/code/authorize', fields);
	if (reply.redirected) {
		// The sign-in has ended here, or goes on elsewhere, as at a second factor.
		return new URL(reply.url).pathname === location.pathname ? showSession() : location.assign(reply.url);
	}
	const step = await reply.json();
	flow = step.flow;
	// After any other page, such as "error", the visitor starts again.
	show(step.page === 'code-verify' ? step.page : 'code', step.detail);
}

async function signOut() {
	await call('/logout', new URLSearchParams());
	await showSession();
}

function report(error) {
	console.error(error);
	element('problem').textContent = 'The server did not answer. Try again.';
}

document.addEventListener('submit', (event) => {
	event.preventDefault();
	const fields = new URLSearchParams(new FormData(event.target, event.submitter));
	(event.target.id === 'signed-in' ? signOut() : sendStep(fields)).catch(report);
});
showSession().catch(report);
