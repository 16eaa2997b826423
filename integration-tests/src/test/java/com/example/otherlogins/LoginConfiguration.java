package com.example.otherlogins;

import dev.authstarter.signin.SignIns;
import dev.authstarter.web.AuthConfigurer;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

@Configuration
class LoginConfiguration {

	@Bean
	SecurityFilterChain application(HttpSecurity http, SignIns signIns) {
		return http.with(AuthConfigurer.sessions())
			.oauth2Login((login) -> login.successHandler(signIns.successHandler()))
			.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
			.build();
	}

}
