package dev.authstarter.provider.link.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.MessageDispatcher;
import jakarta.servlet.http.HttpServletRequest;

/** Passwordless sign-in by a magic link. */
final class LinkProvider extends ConfiguredProvider {

	private static final String ADDRESS = "address";

	/** The address of the flow's last link that was sent successfully. */
	private static final String SENT_TO = "sent";

	private static final Pattern TRAILING_PUNCTUATION = Pattern.compile("[^\\w-]{1,4}$");

	private final AddressForm form;

	private final MessageDispatcher dispatcher;

	private final LinkTokenService tokens;

	private final Duration ttl;

	LinkProvider(ProviderDescriptor descriptor, AddressForm form, MessageDispatcher dispatcher, LinkTokenService tokens,
			Duration ttl) {
		super(descriptor);
		this.form = form;
		this.dispatcher = dispatcher;

		this.tokens = tokens;
		this.ttl = ttl;
	}

	@Override
	public Outcome authorize(Flow flow) {
		Reply.View page = this.form.page("link", flow);
		// Prevents login CSRF: one link from an attacker could start their sign-in in
		// this browser, and a second could finish it.
		if (flow.foreign() || !this.form.isSubmitted(flow)) {
			return page;
		}
		Optional<Address> address = this.form.read(flow);
		if (address.isEmpty()) {
			return page.error(ErrorCodes.INVALID_CLAIM);
		}
		try {
			return send(flow, address.get());
		}
		catch (SignInException ex) {
			return page.error(ex);
		}
	}

	private Outcome send(Flow flow, Address address) {
		flow.put(ADDRESS, address.value());
		this.dispatcher.send(flow, address, Message.Purpose.SIGN_IN, this.ttl, () -> {
			flow.preventDuplicateSubmit();
			String token = this.tokens.issue(flow, this.ttl);
			return new MessageDispatcher.Secret(Urls.withQuery(flow.callbackUrl(), "token", token), true,
					this.tokens.storeKeyOf(token), () -> this.tokens.revoke(flow, token));
		});
		boolean again = flow.get(SENT_TO).filter(address.value()::equals).isPresent();
		flow.put(SENT_TO, address.value());
		Reply.View sent = address.page("link-sent").with("minutes", Math.max(1, this.ttl.toMinutes()));
		return again ? sent.with("resend", true) : sent;
	}

	@Override
	public Optional<String> savedFlow(HttpServletRequest callback) {
		return Optional.of(token(callback).flatMap(this.tokens::findSavedFlow).orElseThrow(LinkProvider::invalid));
	}

	@Override
	public Outcome callback(Flow flow) {
		Address address = Address.ofNormalised(flow.get(ADDRESS).orElseThrow(LinkProvider::invalid));
		String token = token(flow.request()).orElseThrow(LinkProvider::invalid);
		if (!flow.sameBrowser() && (flow.clientId().isPresent() || flow.linking())) {
			// The OAuth client's state, or the session that is linking this method, is in
			// the other browser.
			return Reply.error("wrong_browser");
		}
		if (!flow.posted() && (!flow.sameBrowser() || Requests.isBackground(flow.request()))) {
			// Ask for a POST, because mail scanners and prefetchers open links.
			return address.page("link-confirm").with("token", token);
		}
		flow.preventDuplicateSubmit();
		if (!this.tokens.consume(flow, token)) {
			throw invalid();
		}
		return AuthenticationResult.ofMessageRecipient(address, Map.of());
	}

	/** Mail clients may include the punctuation after a link in its URL. */
	private static Optional<String> token(HttpServletRequest request) {
		return Requests.field(request, "token").map((token) -> TRAILING_PUNCTUATION.matcher(token).replaceFirst(""));
	}

	private static SignInException invalid() {
		return new SignInException(ErrorCodes.INVALID_LINK, "The magic link is unknown, already used or expired");
	}

}
