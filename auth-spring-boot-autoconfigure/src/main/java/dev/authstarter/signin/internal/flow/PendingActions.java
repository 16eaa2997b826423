package dev.authstarter.signin.internal.flow;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Bytes;

/**
 * Keeps a requested action while the user re-authenticates. It is held in a flow's
 * cookie, so no link can start it in another browser, and it resumes only for the same
 * subject.
 */
public final class PendingActions {

	/** Not a valid provider name, so no provider can continue this flow. */
	private static final String NO_PROVIDER = "#pending";

	private static final String SUBJECT = "#subject";

	private PendingActions() {
	}

	/**
	 * A flow to save, whose id goes into the URL that resumes the action.
	 * @param values what the action needs; together about 500 bytes at most
	 */
	public static FlowState create(String subject, Map<String, String> values) {
		ProviderState providerState = ProviderState.of(NO_PROVIDER).with(SUBJECT, Bytes.digest(subject));
		for (Map.Entry<String, String> value : values.entrySet()) {
			providerState = providerState.with(value.getKey(), value.getValue());
		}
		return FlowState.create(null).with(providerState);
	}

	public static boolean isPending(FlowState flow) {
		return NO_PROVIDER.equals(flow.provider());
	}

	/** The values of the action, if this flow holds one of this subject's. */
	public static Optional<Map<String, String>> valuesFor(String subject, FlowState flow) {
		Map<String, String> values = flow.providerState().values();
		return (isPending(flow) && Bytes.digest(subject).equals(values.get(SUBJECT))) ? Optional.of(values)
				: Optional.empty();
	}

}
