// A form that replaces the session must be sent once: a second press would come with the old cookie.
for (const form of document.querySelectorAll('form[method=post]')) {
	form.addEventListener('submit', (event) => {
		if (form.dataset.sent) event.preventDefault();
		form.dataset.sent = 'true';
		// The person may stop a request that hangs, and try again.
		setTimeout(() => delete form.dataset.sent, 10_000);
	});
}
addEventListener('pageshow', () => Array.from(document.forms).forEach((form) => delete form.dataset.sent));

// The server does not know the reader's time zone.
for (const time of document.querySelectorAll('time')) {
	time.textContent = new Date(time.dateTime).toLocaleString(document.documentElement.lang, { dateStyle: 'medium', timeStyle: 'short' });
}

// Re-authentication comes back to this page without sending its form again. Say so, and keep what was typed.
const retry = document.getElementById('retry');
const sent = JSON.parse(sessionStorage.getItem('sent'));
sessionStorage.removeItem('sent');
if (retry && sent?.account === retry.dataset.account && !document.getElementById('done')) {
	retry.hidden = false;
	document.querySelector('[name=label]').value = sent.label;
}
for (const form of document.querySelectorAll('form[data-step-up]')) {
	form.addEventListener('submit', () => {
		sessionStorage.setItem('sent', JSON.stringify({ account: retry.dataset.account, label: form.elements.label?.value ?? '' }));
	});
}
