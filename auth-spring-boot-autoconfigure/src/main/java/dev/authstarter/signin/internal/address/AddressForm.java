package dev.authstarter.signin.internal.address;

import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.Reply;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Reads an address from a form. All providers use it, so that normalization and address
 * policies apply on every path.
 *
 * @param channel the kind of address that is accepted
 */
public record AddressForm(Message.Channel channel, @Nullable String region, Predicate<Address> policy) {

	private static final int MAX_ECHO = 300;

	public boolean isSubmitted(Flow flow) {
		return isSubmitted(flow.request());
	}

	public static boolean isSubmitted(HttpServletRequest request) {
		return request.getParameter("email") != null || request.getParameter("phone") != null;
	}

	/** Empty if the address is missing, malformed or refused. */
	public Optional<Address> read(Flow flow) {
		return Requests.address(flow.request(), Address.field(this.channel))
			.flatMap((text) -> (this.channel == Message.Channel.EMAIL) ? Address.email(text)
					: Address.phone(text, this.region))
			.filter((address) -> isInFlowDomains(address, flow))
			.filter(this.policy);
	}

	/** False if a hand-off has restricted the flow to other email domains. */
	public static boolean isInFlowDomains(Address address, Flow flow) {
		return address.channel() != Message.Channel.EMAIL || flow.emailDomains().map(address::isIn).orElse(true);
	}

	/** The page with the address field, prefilled from the form or {@code login_hint}. */
	public Reply.View page(String name, Flow flow) {
		String field = Address.field(this.channel);
		Map<String, String> typed = Requests.address(flow.request(), field)
			.or(() -> Optional.ofNullable(flow.parameters().get("login_hint")))
			.filter((text) -> text.length() <= MAX_ECHO)
			.map((text) -> Map.of(field, text))
			.orElse(Map.of());
		return Reply.page(name).with("field", field).with("claims", typed);
	}

}
