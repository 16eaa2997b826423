package dev.authstarter.provider.code.internal;

import java.util.Map;

import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.CodeVerificationPages;
import dev.authstarter.signin.internal.address.OneTimeCodeService;

/**
 * Passwordless sign-in by a six-digit code, which is entered in the browser that asked
 * for it.
 */
final class CodeProvider extends ConfiguredProvider {

	private final CodeVerificationPages pages;

	CodeProvider(ProviderDescriptor descriptor, AddressForm form, OneTimeCodeService codes) {
		super(descriptor);
		this.pages = new CodeVerificationPages(codes, form, "code", Message.Purpose.SIGN_IN, ErrorCodes.INVALID_CLAIM);
	}

	@Override
	public Outcome authorize(Flow flow) {
		return this.pages.serve(flow, (address) -> {
		}, (address) -> AuthenticationResult.ofMessageRecipient(address, Map.of()));
	}

}
