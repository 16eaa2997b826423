package dev.authstarter.autoconfigure.internal.check;

import dev.authstarter.internal.SetupException;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;

/** Reports a configuration mistake with its cause and fix, and without a stack trace. */
public final class SetupFailureAnalyzer extends AbstractFailureAnalyzer<SetupException> implements Ordered {

	@Override
	protected FailureAnalysis analyze(Throwable rootFailure, SetupException cause) {
		return new FailureAnalysis(cause.problem(), cause.fix(), cause);
	}

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

}
