package dev.authstarter.internal;

import org.jspecify.annotations.Nullable;

/** A configuration error and its fix. Neither text may contain a secret. */
public final class SetupException extends RuntimeException {

	private final String problem;

	private final String fix;

	public SetupException(String problem, String fix) {
		this(problem, fix, null);
	}

	public SetupException(String problem, String fix, @Nullable Throwable cause) {
		super(problem + " " + fix, cause);
		this.problem = problem;
		this.fix = fix;
	}

	public String problem() {
		return this.problem;
	}

	public String fix() {
		return this.fix;
	}

}
