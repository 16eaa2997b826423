package com.example;

import dev.authstarter.authorizedclient.ProviderAuthorizedClients;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.web.client.OAuth2ClientHttpRequestInterceptor;
import org.springframework.security.oauth2.client.web.client.RequestAttributePrincipalResolver;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

@Component
class GoogleCalendar {

	private final RestClient rest;

	GoogleCalendar(OAuth2AuthorizedClientManager manager, ProviderAuthorizedClients clients,
			@Value("${calendar.url}") String url) {
		OAuth2ClientHttpRequestInterceptor tokens = new OAuth2ClientHttpRequestInterceptor(manager);
		tokens.setClientRegistrationIdResolver((request) -> "google");
		tokens.setPrincipalResolver(new RequestAttributePrincipalResolver());
		tokens.setAuthorizationFailureHandler(clients.failureHandler());
		this.rest = RestClient.builder().baseUrl(url).requestInterceptor(tokens).build();
	}

	String list(String subject) {
		return this.rest.get()
			.attributes(RequestAttributePrincipalResolver.principal(subject))
			.retrieve()
			.body(String.class);
	}

}
