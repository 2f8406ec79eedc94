from django.contrib.auth.views import LogoutView
from django.urls import path

from projects.accounts import views

urlpatterns = [
    path("setup/<str:token>/", views.setup, name="setup"),
    path("login/", views.log_in, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", views.own_password, name="password"),
    path("office/", views.office, name="office"),
    path("people/", views.people, name="people"),
    path("people/new/", views.new_person, name="new-person"),
    path("people/<int:person_id>/", views.edit_person, name="person"),
    path("people/<int:person_id>/password/", views.reset_password, name="reset-password"),
]
