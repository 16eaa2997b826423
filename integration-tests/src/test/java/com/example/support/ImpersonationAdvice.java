package com.example.support;

import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import org.jspecify.annotations.Nullable;

import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ModelAttribute;

@ControllerAdvice
class ImpersonationAdvice {

	@ModelAttribute("impersonation")
	@Nullable Session<?> impersonation(@AuthSession @Nullable Session<?> session) {
		return (session != null && session.actor().isPresent()) ? session : null;
	}

}
