package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.FactorAuthorities;
import dev.authstarter.web.internal.security.StepUpService.Requirement;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ExpressionAuthorizationDecision;
import org.springframework.security.authorization.FactorAuthorizationDecision;
import org.springframework.security.authorization.RequiredFactor;
import org.springframework.security.authorization.RequiredFactorError;

/** Turns a denial by one of Spring Security's multi-factor rules into a step-up. */
final class MissingFactorHandler {

	private final StepUpService stepUp;

	MissingFactorHandler(StepUpService stepUp) {
		this.stepUp = stepUp;
	}

	/**
	 * Returns false if the denial has another cause, or if no sign-in could resolve it.
	 */
	boolean handle(AccessDeniedException denial, Assurance assurance, HttpServletRequest request,
			HttpServletResponse response) throws IOException {
		List<RequiredFactorError> errors = (denial instanceof AuthorizationDeniedException denied)
				? errors(denied.getAuthorizationResult(), assurance) : List.of();
		List<String> authorities = errors.stream().map((error) -> error.getRequiredFactor().getAuthority()).toList();
		boolean hasAuthTime = assurance.authTime() > 0;
		boolean hasFactors = this.stepUp.secondFactorSource() != StepUpService.SecondFactorSource.NONE;
		boolean secondFactor = authorities.stream().anyMatch(FactorAuthorities::isSecondFactor);
		if (authorities.isEmpty() || !authorities.stream().allMatch(FactorAuthorities::isKnown)
				|| (!hasFactors && (secondFactor || !hasAuthTime))) {
			return false;
		}
		Requirement requirement = errors.stream()
			.map((error) -> new Requirement(error.getRequiredFactor().getValidDuration(), secondFactor))
			.reduce(Requirement.NONE, Requirement::and);
		if (!hasAuthTime || errors.stream().anyMatch(RequiredFactorError::isExpired)) {
			this.stepUp.sendChallenge(requirement, Assurance.NONE, request, response);
		}
		else if (secondFactor && !assurance.hasSecondFactor()) {
			this.stepUp.sendChallenge(requirement, assurance, request, response);
		}
		else {
			this.stepUp.sendDenial(request, response);
		}
		return true;
	}

	private static List<RequiredFactorError> errors(AuthorizationResult result, Assurance assurance) {
		if (result instanceof AuthorityAuthorizationDecision decision) {
			return missing(
					decision.getAuthorities().stream().map((authority) -> String.valueOf(authority.getAuthority())));
		}
		// An expression does not report which part failed, so ask for a second factor
		// only if the session has none.
		if (result instanceof ExpressionAuthorizationDecision decision && !assurance.hasSecondFactor()) {
			return missing(Stream.of(decision.getExpression().getExpressionString().split("\\W+"))
				.filter(FactorAuthorities::isSecondFactor));
		}
		return (result instanceof FactorAuthorizationDecision decision) ? decision.getFactorErrors() : List.of();
	}

	private static List<RequiredFactorError> missing(Stream<String> authorities) {
		return authorities.map((name) -> RequiredFactorError.createMissing(RequiredFactor.withAuthority(name).build()))
			.toList();
	}

}
