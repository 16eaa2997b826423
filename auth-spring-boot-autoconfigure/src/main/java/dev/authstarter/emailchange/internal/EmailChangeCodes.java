package dev.authstarter.emailchange.internal;

import java.time.Duration;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.provider.AddressProviderFactory;
import dev.authstarter.message.Message;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.address.OneTimeCodeService;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.handler.FlowEngine;
import dev.authstarter.web.internal.account.AccountRequest;

import org.springframework.context.ApplicationContext;

/**
 * Sends and verifies the code for a new address, with the policies and limits of every
 * other code.
 */
final class EmailChangeCodes {

	/** What policies and senders see as the provider. */
	private static final String PROVIDER = "account";

	/** The longest that ASVS 6.5.5 allows. */
	private static final Duration TTL = Duration.ofMinutes(10);

	private final OneTimeCodeService codes;

	private final EmailChallengeRepository challenges;

	private final FlowEngine flows;

	EmailChangeCodes(EmailChallengeRepository challenges, FlowEngine flows, ApplicationContext context) {
		this.codes = AddressProviderFactory.codes(TTL, (address) -> true, context);
		this.challenges = challenges;
		this.flows = flows;
	}

	/** The address to which this session has had a code sent. */
	Optional<Address> recipient(AccountRequest request) {
		return this.codes.recipient(flowOf(request), Message.Purpose.CHANGE_EMAIL);
	}

	/** Earlier codes stay valid if they went to the same address, and end otherwise. */
	void send(AccountRequest request, Address address) {
		ActiveFlow flow = flowOf(request);
		this.codes.request(flow, address, Message.Purpose.CHANGE_EMAIL, () -> {
		});
		this.challenges.save(request.session(), flow.state(), TTL);
	}

	/**
	 * Consumes the code in the field {@code code}, and returns the address that it
	 * proves.
	 */
	Address verify(AccountRequest request) {
		ActiveFlow flow = flowOf(request);
		Address address = this.codes.recipient(flow, Message.Purpose.CHANGE_EMAIL)
			.orElseThrow(() -> new SignInException(EmailChangeErrors.NO_CODE_SENT,
					"This session has not asked for a code, or the code has expired"));
		if (!this.codes.verify(flow, address)) {
			throw new SignInException(ErrorCodes.INVALID_CODE,
					"The code for the new email address is wrong or has expired");
		}
		discard(request);
		return address;
	}

	void discard(AccountRequest request) {
		this.challenges.remove(request.session());
	}

	private ActiveFlow flowOf(AccountRequest request) {
		FlowState state = this.challenges.find(request.session())
			.orElseGet(() -> FlowState.create(null).choosing(PROVIDER));
		return this.flows.detached(state, request.route());
	}

}
