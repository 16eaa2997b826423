// Drives each <form data-passkey="get|create">, and offers passkeys by autofill where a field asks for that.
(() => {
	const rpId = document.currentScript.dataset.rpId;
	if (!window.PublicKeyCredential || !('.' + location.hostname).endsWith('.' + rpId)) return;
	document.querySelectorAll('[data-with-passkeys]').forEach((part) => { part.hidden = false; });
	document.querySelectorAll('[data-without-passkeys]').forEach((part) => { part.hidden = true; });

	const decode = (text) => Uint8Array.from(atob(text.replace(/-/g, '+').replace(/_/g, '/')), (c) => c.charCodeAt(0));
	const encode = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replace(/\+/g, '-').replace(/\//g, '_').replace(/=+$/, '');
	const withIds = (list) => (list ?? []).map((item) => ({ ...item, id: decode(item.id) }));
	const field = (form, name) => form.querySelector(`[name=${name}]`);

	// A password manager otherwise goes on showing the address from before an email change.
	const user = document.querySelector('#passkey-user')?.dataset;
	if (user) PublicKeyCredential.signalCurrentUserDetails?.({ rpId, userId: user.id, name: user.name, displayName: user.displayName }).catch(() => {});

	// Built from the fields, since toJSON() throws on the credentials of some password managers.
	function asJson({ id, rawId, type, response }) {
		const plain = {};
		for (const name of ['clientDataJSON', 'attestationObject', 'authenticatorData', 'signature', 'userHandle']) {
			if (response[name]) plain[name] = encode(response[name]);
		}
		try {
			plain.transports = response.getTransports?.();
		} catch {
			// Transports are only a hint.
		}
		return JSON.stringify({ id, rawId: encode(rawId), type, response: plain, clientExtensionResults: {} });
	}

	async function ceremony(form, more) {
		const creates = form.dataset.passkey === 'create';
		const body = new URLSearchParams({ action: creates ? 'passkey-options' : 'options' });
		const flow = field(form, 'flow');
		if (flow) body.set('flow', flow.value);
		const answer = await fetch(form.getAttribute('action'), { method: 'POST', headers: { Accept: 'application/json' }, body, signal: more.signal });
		const options = await answer.json();
		if (!answer.ok || !options.challenge) throw Object.assign(new Error(), { problem: options });
		if (options.flow) flow.value = options.flow;
		const publicKey = { ...options, challenge: decode(options.challenge) };
		const credential = await (creates
			? navigator.credentials.create({ ...more, publicKey: { ...publicKey, user: { ...options.user, id: decode(options.user.id) }, excludeCredentials: withIds(options.excludeCredentials) } })
			: navigator.credentials.get({ ...more, publicKey: { ...publicKey, allowCredentials: withIds(options.allowCredentials) } }));
		field(form, 'credential').value = asJson(credential);
		const remember = document.querySelector('#remember');
		if (remember?.checked) form.append(Object.assign(document.createElement('input'), { type: 'hidden', name: 'remember', value: 'true' }));
		form.submit();
	}

	// A browser runs one ceremony at a time, so autofill gives way to a button.
	let autofill = { stop() {} };
	let busy = false;

	function offerAutofill() {
		const form = document.querySelector('form[data-autofill]');
		if (!form || busy || !document.querySelector('input[autocomplete~=webauthn]')) return;
		const control = new AbortController();
		const running = Promise.resolve(PublicKeyCredential.isConditionalMediationAvailable?.())
			.then((available) => available && ceremony(form, { mediation: 'conditional', signal: control.signal }).then(() => { busy = true; }))
			.catch(() => {});
		autofill = { stop() { control.abort(); return Promise.race([running, new Promise((done) => setTimeout(done, 500))]); } };
	}

	for (const form of document.querySelectorAll('form[data-passkey]')) {
		form.addEventListener('submit', async (event) => {
			event.preventDefault();
			if (busy) return;
			busy = true;
			const notice = form.querySelector('[role=alert]');
			notice.textContent = '';
			try {
				await autofill.stop();
				await ceremony(form, {});
			} catch (failure) {
				if (failure.problem?.retry) return location.assign(failure.problem.retry);
				if (failure.problem?.error === 'no_session') return location.reload();
				// Only a problem that belongs to a page has a localized detail for users.
				notice.textContent = failure.problem?.page ? failure.problem.detail : (failure.name === 'InvalidStateError' ? notice.dataset.known : notice.dataset.failed);
				busy = false;
				offerAutofill();
			}
		});
	}

	addEventListener('pageshow', () => { busy = false; offerAutofill(); });
	// A challenge lasts two hours.
	setInterval(async () => { if (!busy) { await autofill.stop(); offerAutofill(); } }, 30 * 60 * 1000);
})();
