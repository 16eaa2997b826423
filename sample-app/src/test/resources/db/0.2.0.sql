-- The user table of version 0.2.0.
create table account (
	id varchar(36) primary key,
	name varchar(80) not null,
	email varchar(254) unique,
	admin boolean not null,
	disabled boolean not null
);

insert into account values
	('enabled', 'Eve', 'enabled@example.com', false, false),
	('disabled', 'Dan', 'disabled@example.com', false, true);

create table tenant (
	id varchar(40) primary key,
	domain varchar(253) not null unique,
	issuer varchar(512) not null,
	client_id varchar(256) not null,
	client_secret varchar(512) not null
);

insert into tenant values ('initech', 'initech.example', 'https://sso.initech.example', 'sample', 'secret');
