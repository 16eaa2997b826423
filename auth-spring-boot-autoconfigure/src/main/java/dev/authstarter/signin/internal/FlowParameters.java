package dev.authstarter.signin.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

import dev.authstarter.signin.SignInException;
import jakarta.servlet.http.HttpServletRequest;

/** Gathers a flow's extra query and form values. */
public final class FlowParameters {

	/**
	 * Fields that mean something to us. Several are secrets, and none may reach a cookie
	 * or a sender.
	 */
	private static final Set<String> RESERVED = Set.of("flow", RedirectTargets.PARAMETER, "provider", "action", "email",
			"phone", "code", "password", "repeat", "token", "state", "_csrf");

	private static final int MAX_COUNT = 20;

	private static final int MAX_LENGTH = 1000;

	private FlowParameters() {
	}

	public static Map<String, String> extra(HttpServletRequest request) {
		Map<String, String> extra = Requests.fields(request);
		extra.keySet().removeAll(RESERVED);
		return extra;
	}

	/** Once a flow has been routed by its parameters, a later form cannot change them. */
	static void add(FlowState flow, Map<String, String> extra) {
		Map<String, String> merged = new LinkedHashMap<>(flow.parameters);
		extra.forEach(flow.routed ? merged::putIfAbsent : merged::put);
		int length = merged.entrySet()
			.stream()
			.mapToInt((entry) -> entry.getKey().length() + entry.getValue().length())
			.sum();
		if (merged.size() > MAX_COUNT || length > MAX_LENGTH) {
			throw new SignInException(ErrorCodes.REQUEST_TOO_LARGE,
					"A flow takes %d extra parameters of %d characters in all".formatted(MAX_COUNT, MAX_LENGTH));
		}
		flow.parameters = merged;
	}

}
