package dev.authstarter.signin.internal.address;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;

/**
 * The two pages that verify an address by a code: {@code <page>} asks for the address,
 * and {@code <page>-verify} for the code.
 *
 * @param invalidAddress the error code for an address that cannot be used
 */
public record CodeVerificationPages(OneTimeCodeService codes, AddressForm form, String page, Message.Purpose purpose,
		String invalidAddress) {

	/**
	 * Serves one request.
	 * @param beforeSending may reject the first form by throwing {@link SignInException}
	 * @param onVerified called after a correct code
	 */
	public Outcome serve(Flow flow, Consumer<Address> beforeSending, Function<Address, Outcome> onVerified) {
		if (!flow.posted()) {
			return this.form.page(this.page, flow);
		}
		String action = flow.field("action").orElse("");
		if (!action.equals("verify") && !action.equals("resend")) {
			return request(flow, beforeSending);
		}
		Optional<Address> recipient = this.codes.recipient(flow, this.purpose);
		if (recipient.isEmpty()) {
			return this.form.page(this.page, flow).error("no_code_sent");
		}
		Address address = recipient.get();
		Reply.View verify = address.page(this.page + "-verify");
		try {
			if (action.equals("resend")) {
				this.codes.resend(flow, address, this.purpose);
				return verify.with("resend", true);
			}
			if (!this.codes.verify(flow, address)) {
				return verify.error(ErrorCodes.INVALID_CODE);
			}
		}
		catch (SignInException ex) {
			return (ex.code().equals(ErrorCodes.TOO_MANY_ATTEMPTS) ? address.page(this.page) : verify).error(ex);
		}
		return onVerified.apply(address);
	}

	private Outcome request(Flow flow, Consumer<Address> beforeSending) {
		Reply.View first = this.form.page(this.page, flow);
		if (!this.form.isSubmitted(flow) && flow.field("action").isEmpty()) {
			// A POST without fields only starts the flow.
			return first;
		}
		Optional<Address> address = this.form.read(flow);
		if (address.isEmpty()) {
			return first.error(this.invalidAddress);
		}
		try {
			this.codes.request(flow, address.get(), this.purpose, () -> beforeSending.accept(address.get()));
			return address.get().page(this.page + "-verify");
		}
		catch (SignInException ex) {
			return first.error(ex);
		}
	}

}
