package com.example.events;

import dev.authstarter.event.AuthEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

@Component
class SecurityAlerts {

	private static final Logger logger = LoggerFactory.getLogger("alerts");

	@EventListener
	void on(AuthEvent event) {
		if (event.type().equals(AuthEvent.FACTOR_FAILED)) {
			logger.warn("Wrong second factor for {}", event.subject().orElseThrow());
		}
	}

}
